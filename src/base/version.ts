export { version as SOFTWARE_VERSION } from "../../package.json";
