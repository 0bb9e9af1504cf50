import { aliasesOf, invocationTaking, nameOf, takerOf, type Block, type Expression } from '../../src/engine/api.js';

/** `UIAlertAction`'s factory, and the wrappers that projects put around alerts, action sheets and pickers. */
const MAKES_DIALOG = /^(a|addA)ctionWithTitle:style:handler:$|^\w*(alert|actionSheet|picker)\w*WithTitle:/i;

/** Whether the block runs when the user answers a modal dialog. */
export function answersDialog(block: Block): boolean {
  return aliasesOf(block).some((alias) => {
    const call = invocationTaking(alias);
    return call !== undefined && MAKES_DIALOG.test(nameOf(call));
  });
}

/** The alert whose text field the block sets up. */
export function dialogConfiguredBy(block: Block): Expression | undefined {
  const call = takerOf(block);
  return call?.kind === 'message' && call.selector === 'addTextFieldWithConfigurationHandler:'
    ? call.receiver
    : undefined;
}
