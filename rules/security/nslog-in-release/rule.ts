import {
  forNames,
  guardsOf,
  ingredientsOf,
  isCommandLineTool,
  isDebugOnly,
  isScalar,
  isTestFile,
  lastNameIn,
  nameOf,
  quote,
  regionRequires,
  regionsAround,
  typeOf,
  type Call,
  type Context,
  type Rule,
} from '../../../src/engine/api.js';

const LOGGING_SWITCH = /debug|verbose|trace|logging|log_?level|logs?_?enabled|(should|enable)_?log/i;
const BENCHMARK_PATH = /(^|\/)benchmark(s|ing)?\//i;

/** Fixed text and numbers tell nothing about the user. */
function mayPrintPrivateData({ args }: Call): boolean {
  return args.some((argument) => argument.kind !== 'string' && !isScalar(typeOf(argument)));
}

function check(call: Call, context: Context): void {
  const { file } = context;
  if (isDebugOnly(call) || isCommandLineTool(file) || file.macroNamed('NSLog')) return;
  if (regionsAround(call).some((region) => regionRequires(region, LOGGING_SWITCH))) return;
  const conditions = guardsOf(call).flatMap(({ expression }) => ingredientsOf(expression));
  if (conditions.some((part) => LOGGING_SWITCH.test(lastNameIn(part)))) return;
  const harm = mayPrintPrivateData(call) ? 'can leave private data in' : 'clutters';
  context.report({
    node: call,
    span: call.callee,
    message: `This ${quote(nameOf(call))} also runs in release builds, where it costs time and ${harm} the device's log.`,
  });
}

export const nslogInRelease: Rule = {
  id: 'nslog-in-release',
  family: 'security',
  level: 'note',
  summary: 'NSLog runs in release builds',
  fixable: false,
  appliesTo: (file) => !isTestFile(file) && !BENCHMARK_PATH.test(file.path),
  functions: forNames(['NSLog', 'NSLogv'], check),
};
