/** As in package.json, which is not imported so that the site does not carry it. */
export const SOFTWARE_VERSION = "0.1.0";
