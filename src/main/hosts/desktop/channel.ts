/** The one IPC channel. Its messages are the same JSON that the browser host carries. */
export const CHANNEL = 'bestfive';
/** From the native menu to the page: the id of a command. */
export const MENU_CHANNEL = 'bestfive:command';
