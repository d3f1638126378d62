import type { Directory, InputFile, OutputFile } from "./directory.ts";

/** Files held in memory, for the small segments that live in the catalog. */
export function memoryDirectory(files: Map<string, Uint8Array>): Directory {
  const nothing = (): void => {};
  const contentOf = (name: string): Uint8Array => {
    const bytes = files.get(name);
    if (!bytes) throw Object.assign(new Error(`${name} does not exist`), { code: "ENOENT" });
    return bytes;
  };
  return {
    list: (): string[] => [...files.keys()],
    remove: (name: string): void => void files.delete(name),
    sync: nothing,
    create(name: string): OutputFile {
      files.set(name, Buffer.alloc(0));
      return {
        write(bytes: Uint8Array): number {
          files.set(name, Buffer.concat([contentOf(name), bytes]));
          return bytes.length;
        },
        sync: nothing,
        close: nothing,
      };
    },
    open(name: string): InputFile {
      const bytes = contentOf(name);
      return {
        length: bytes.length,
        read(offset: number, target: Uint8Array): number {
          const part = bytes.subarray(offset, offset + target.length);
          target.set(part);
          return part.length;
        },
        close: nothing,
      };
    },
  };
}
