import { expose } from "comlink";
import { layOut } from "../../graph/drawing/layout.ts";

expose(layOut);
