// The site, the program and the types are built into one folder, so none of their builds may empty it.
import { rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
