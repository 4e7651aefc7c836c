/** The reader's messages name the command line's flags, which mean nothing on a page. */
export function withoutFlags(message: string): string {
  return message.replace(/ \(--[a-z-]+\)/g, "");
}
