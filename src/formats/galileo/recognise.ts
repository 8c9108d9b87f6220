/** Whether a text holds the statement that names the top event of a Galileo tree. */
export const hasToplevel = (text: string) => /^[ \t]*toplevel[ \t]+("[^"\n]+"|[^\s;:]+)[ \t]*;/m.test(text);
