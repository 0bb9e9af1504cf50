import {
  forEachChild,
  type Alternatives,
  type Callable,
  type Compound,
  type Expression,
  type ForIn,
  type Loop,
  type Node,
  type Statement,
  type Switch,
  type Try,
} from '../../syntax/index.js';
import { cached, type Remembering } from '../collections.js';
import { isExpression } from '../nodes.js';
import { isPossible, settingFor, type Setting } from '../project/regions.js';
import { perNode } from '../project/source-file.js';
import { literalTruth } from '../values/values.js';
import { conditionBehind, isAssertion, simplifyTest, type Test } from './conditions.js';
import { neverReturns } from './no-return.js';

/** How a path leaves the body. `node` is the `return` or `@throw`, the call that raises, or the body whose end is reached. */
export interface Exit {
  kind: 'return' | 'end' | 'throw';
  node: Node;
}

export interface Edge {
  to: BasicBlock;
  /** What is known on taking it. */
  test?: Test;
  /** The build setting under which it is compiled. */
  setting?: Setting;
  /** It starts another round of a loop. */
  isBackward?: boolean;
}

export interface BasicBlock {
  /** In evaluation order: operands before what uses them. A block literal is one step; its body is not entered. */
  steps: Node[];
  edges: Edge[];
  exit?: Exit;
}

export interface FlowGraph extends Remembering {
  entry: BasicBlock;
  blocks: readonly BasicBlock[];
  /** The block in which each statement of a `{ … }` begins. */
  blockAt: ReadonlyMap<Node, BasicBlock>;
}

interface JumpTarget {
  block: BasicBlock;
  /** How many `@finally` bodies were open there; a jump runs those opened since. */
  finallyDepth: number;
}

/** Each way out of a `@try` repeats its `@finally`, so nested ones multiply. */
const MAX_BLOCKS = 100_000;
/** Code without branches is cut too, so that an analysis can leave parts of it out. */
const LONG_BLOCK_STEPS = 200;

class GraphBuilder {
  readonly blocks: BasicBlock[] = [];
  readonly entry = this.#newBlock();
  readonly blockAt = new Map<Node, BasicBlock>();
  #current = this.entry;
  #breakTarget: JumpTarget | undefined;
  #continueTarget: JumpTarget | undefined;
  #switchEntry: BasicBlock | undefined;
  #catchEntry: JumpTarget | undefined;
  #finallies: Compound[] = [];
  readonly #labels = new Map<string, BasicBlock>();

  build(body: Compound): void {
    this.#statement(body);
    this.#leave({ kind: 'end', node: body });
  }

  #newBlock(): BasicBlock {
    const block = { steps: [], edges: [] };
    this.blocks.push(block);
    return block;
  }

  #flowInto(to: BasicBlock): void {
    this.#current.edges.push({ to });
    this.#current = to;
  }

  #target(block: BasicBlock): JumpTarget {
    return { block, finallyDepth: this.#finallies.length };
  }

  #runFinallies(depth: number): void {
    const open = this.#finallies;
    for (let index = open.length - 1; index >= depth && this.blocks.length < MAX_BLOCKS; index--) {
      this.#finallies = open.slice(0, index);
      this.#statement(open[index]);
    }
    this.#finallies = open;
  }

  #jump(target: JumpTarget | undefined, isBackward = false): void {
    if (target) {
      this.#runFinallies(target.finallyDepth);
      this.#current.edges.push({ to: target.block, isBackward });
    }
    this.#current = this.#newBlock();
  }

  #leave(exit: Exit): void {
    if (exit.kind === 'throw' && this.#catchEntry) return this.#jump(this.#catchEntry);
    this.#runFinallies(0);
    this.#current.exit = exit;
    this.#current = this.#newBlock();
  }

  /** `isRecalled` is for the condition behind a flag, which was evaluated earlier and is only tested here. */
  #branch(condition: Expression, whenTrue: BasicBlock, whenFalse: BasicBlock, isRecalled = false): void {
    const { expression, outcome } = simplifyTest(condition, true);
    const [yes, no] = outcome ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
    if (expression.kind === 'binary' && (expression.operator === '&&' || expression.operator === '||')) {
      const right = this.#newBlock();
      if (expression.operator === '&&') this.#branch(expression.left, right, no, isRecalled);
      else this.#branch(expression.left, yes, right, isRecalled);
      this.#current = right;
      return this.#branch(expression.right, yes, no, isRecalled);
    }
    if (!isRecalled) this.#expression(expression);
    const recalled = isRecalled ? undefined : conditionBehind(expression);
    if (!recalled) return this.#fork(expression, yes, no);
    const [isSet, isClear, impossible] = [this.#newBlock(), this.#newBlock(), this.#newBlock()];
    this.#fork(expression, isSet, isClear);
    this.#current = isSet;
    this.#branch(recalled, yes, impossible, true);
    this.#current = isClear;
    this.#branch(recalled, impossible, no, true);
  }

  #fork(expression: Expression, yes: BasicBlock, no: BasicBlock): void {
    const truth = literalTruth(expression);
    if (truth !== false) this.#current.edges.push({ to: yes, test: { expression, outcome: true } });
    if (truth !== true) this.#current.edges.push({ to: no, test: { expression, outcome: false } });
  }

  #choose(condition: Expression, whenTrue: Node | undefined, whenFalse: Node | undefined): void {
    const [yes, no, after] = [this.#newBlock(), this.#newBlock(), this.#newBlock()];
    this.#branch(condition, yes, no);
    for (const [block, arm] of [
      [yes, whenTrue],
      [no, whenFalse],
    ] as const) {
      this.#current = block;
      if (arm) this.#node(arm);
      this.#flowInto(after);
    }
  }

  #oneOf(arms: readonly Statement[]): void {
    const [start, after] = [this.#current, this.#newBlock()];
    for (const arm of arms) {
      this.#current = start;
      this.#flowInto(this.#newBlock());
      this.#statement(arm);
      this.#flowInto(after);
    }
  }

  #alternatives({ branches, conditions, isExhaustive }: Alternatives): void {
    const after = this.#newBlock();
    for (const [index, branch] of branches.entries()) {
      const [taken, skipped] = [this.#newBlock(), this.#newBlock()];
      const setting = settingFor(conditions[index] ?? '');
      const edges = [
        { to: taken, setting },
        { to: skipped, setting: { ...setting, isOn: !setting.isOn } },
      ];
      const isDefault = isExhaustive && index === branches.length - 1;
      this.#current.edges.push(...(isDefault ? [{ to: taken }] : edges.filter((edge) => isPossible(edge.setting))));
      this.#current = taken;
      this.#statement(branch);
      this.#flowInto(after);
      this.#current = skipped;
    }
    this.#flowInto(after);
  }

  readonly #node = (node: Node): void => {
    if (isExpression(node)) this.#expression(node);
    else this.#statement(node as Statement);
  };

  #expression(node: Expression): void {
    const asserted = isAssertion(node) ? node.args[0] : undefined;
    if (asserted) {
      // A failed assertion ends the path, unless it always fails: release builds go on past those.
      const [passed, failed] = [this.#newBlock(), this.#newBlock()];
      const { expression, outcome } = simplifyTest(asserted, true);
      this.#branch(asserted, passed, literalTruth(expression) === !outcome ? passed : failed);
      this.#current = passed;
    } else if (node.kind === 'ternary') {
      this.#choose(node.condition, node.whenTrue, node.whenFalse);
    } else if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
      this.#choose(node, undefined, undefined);
    } else if (node.kind === 'assignment') {
      this.#expression(node.value);
      this.#expression(node.target);
    } else if (node.kind !== 'block') {
      forEachChild(node, this.#node);
    }
    this.#current.steps.push(node);
    if ((node.kind === 'call' || node.kind === 'message') && neverReturns(node)) this.#leave({ kind: 'throw', node });
  }

  #statement(node: Statement | undefined): void {
    if (!node) return;
    switch (node.kind) {
      case 'compound':
        return this.#sequence(node);
      case 'if':
        return this.#choose(node.condition, node.whenTrue, node.whenFalse);
      case 'alternatives':
        return this.#alternatives(node);
      case 'loop':
      case 'forIn':
        return this.#loop(node);
      case 'switch':
        return this.#switch(node);
      case 'try':
        return this.#try(node);
      case 'case':
        this.#flowInto(this.#newBlock());
        this.#switchEntry?.edges.push({ to: this.#current });
        return;
      case 'label':
        return this.#flowInto(this.#label(node.name));
      case 'goto':
        return this.#jump(this.#target(this.#label(node.label)), this.#label(node.label).steps.length > 0);
      case 'break':
        return this.#jump(this.#breakTarget);
      case 'continue':
        return this.#jump(this.#continueTarget);
      default:
        forEachChild(node, this.#node);
        if (node.kind !== 'expressionStatement') this.#current.steps.push(node);
        if (node.kind === 'return' || node.kind === 'throw') this.#leave({ kind: node.kind, node });
    }
  }

  #sequence({ statements }: Compound): void {
    for (const statement of statements) {
      if (this.#current.steps.length > LONG_BLOCK_STEPS) this.#flowInto(this.#newBlock());
      this.blockAt.set(statement, this.#current);
      this.#node(statement);
    }
  }

  #label(name: string): BasicBlock {
    return cached(this.#labels, name, () => this.#newBlock());
  }

  #loop(node: Loop | ForIn): void {
    const [head, body, next, after] = [this.#newBlock(), this.#newBlock(), this.#newBlock(), this.#newBlock()];
    if (node.kind === 'forIn') this.#expression(node.collection);
    else node.setup.forEach(this.#node);
    this.#current.edges.push({ to: node.kind === 'loop' && node.form === 'do' ? body : head });

    this.#current = head;
    if (node.kind === 'forIn') head.edges.push({ to: body }, { to: after });
    else if (node.condition) this.#branch(node.condition, body, after);
    else head.edges.push({ to: body });

    const outer = [this.#breakTarget, this.#continueTarget];
    [this.#breakTarget, this.#continueTarget] = [this.#target(after), this.#target(next)];
    this.#current = body;
    // The loop itself is the step that gives its element a new value.
    if (node.kind === 'forIn') body.steps.push(node);
    this.#statement(node.body);
    this.#flowInto(next);
    if (node.kind === 'loop' && node.step) this.#expression(node.step);
    this.#jump(this.#target(head), true);
    [this.#breakTarget, this.#continueTarget] = outer;
    this.#current = after;
  }

  #switch(node: Switch): void {
    this.#expression(node.value);
    const [entry, after] = [this.#current, this.#newBlock()];
    const [outerEntry, outerBreak] = [this.#switchEntry, this.#breakTarget];
    [this.#switchEntry, this.#breakTarget] = [entry, this.#target(after)];
    this.#current = this.#newBlock();
    this.#statement(node.body);
    this.#flowInto(after);
    [this.#switchEntry, this.#breakTarget] = [outerEntry, outerBreak];
    if (!coversEveryValue(node)) entry.edges.push({ to: after });
  }

  #try(node: Try): void {
    const [handlers, after] = [this.#newBlock(), this.#newBlock()];
    const [outerCatch, outerFinallies] = [this.#catchEntry, this.#finallies];
    if (node.finally) this.#finallies = [...outerFinallies, node.finally];
    // Only the start of the body is taken to throw: a path from every call would make each `@try` a leak.
    this.#current.edges.push({ to: handlers });
    this.#flowInto(this.#newBlock());
    if (node.catches.length > 0) this.#catchEntry = this.#target(handlers);
    this.#statement(node.body);
    this.#catchEntry = outerCatch;
    this.#flowInto(after);
    this.#current = handlers;
    this.#oneOf(node.catches.map(({ body }) => body));
    if (node.catches.length > 0) this.#flowInto(after);
    [this.#current, this.#finallies] = [after, outerFinallies];
    this.#statement(node.finally);
  }
}

/** A switch over named constants is taken to list them all, as the compiler's own warning ensures for enums. */
function coversEveryValue({ body }: Switch): boolean {
  const labels = body.statements.filter((statement) => statement.kind === 'case');
  if (labels.some(({ value }) => !value)) return true;
  return labels.length > 1 && labels.every(({ value }) => value?.kind === 'identifier');
}

/** Undefined when there is no body, or it is too tangled to follow. */
export const flowGraphOf = perNode((callable: Callable): FlowGraph | undefined => {
  if (!callable.body) return undefined;
  const builder = new GraphBuilder();
  builder.build(callable.body);
  const { entry, blocks, blockAt } = builder;
  return blocks.length < MAX_BLOCKS ? { entry, blocks, blockAt, memos: undefined } : undefined;
});
