export const DICTIONARY = "";
