// Compiles the AssemblyScript kernels into a module that any bundler or worker can import.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const folder = fileURLToPath(new URL("../src/linalg/wasm", import.meta.url));
const assembly = join(folder, "assembly");

/** TypeScript signatures for the functions that index.ts exports, so that calls to them are type-checked. */
function signatures() {
  const exported = readFileSync(join(assembly, "index.ts"), "utf8").matchAll(/\{([^}]+)\} from "(.+)"/g);
  return [...exported].flatMap(([, list, file]) => {
    const source = readFileSync(join(assembly, `${file}.ts`), "utf8");
    return list.match(/\w+/g).map((name) => {
      const signature = source.match(new RegExp(`export function (${name}\\([^)]*\\): \\w+)`))?.[1];
      if (!signature) return `${name}: WebAssembly.Global`;
      return signature
        .replace(/\s+/g, " ")
        .replace(/\b(isize|f64)\b/g, "number")
        .replace(/\bbool\b/g, "boolean");
    });
  });
}

let binary;
// --debug keeps the functions' names, for profiles.
const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--debug", "--use", "abort="];
const { error, stderr } = await asc.main(["index.ts", "--baseDir", assembly, "--outFile", "kernels.wasm", ...flags], {
  writeFile: (_, contents) => {
    binary = contents;
  },
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
writeFileSync(
  join(folder, "kernels.generated.ts"),
  `// Written by scripts/build-wasm.js.
export interface Kernels {
  ${["memory: WebAssembly.Memory", ...signatures()].join(";\n  ")};
}
export const KERNELS_BASE64: string = "${Buffer.from(binary).toString("base64")}";
`,
);
