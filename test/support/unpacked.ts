// Runs a program that unpack.sh has unpacked, by its own loader and with its own libraries.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** `name` is a program in usr/sbin. With the root `/`, it is the one that is installed. */
export function unpacked(root, name) {
  const triplet = readdirSync(join(root, 'usr/lib')).find((each) => each.endsWith('-linux-gnu')) ?? '';
  const libraries = [`usr/lib/${triplet}`, `lib/${triplet}`, 'usr/lib']
    .map((path) => join(root, path))
    .filter(existsSync);
  const inLibraries = (pattern) =>
    libraries.flatMap((folder) =>
      readdirSync(folder).flatMap((each) => (pattern.test(each) ? join(folder, each) : [])),
    );
  const [own] = inLibraries(new RegExp(`^${name}$`));
  const loader = root === '/' ? [] : [inLibraries(/^ld-linux/)[0], '--library-path', [...libraries, own].join(':')];
  return { command: [...loader, join(root, 'usr/sbin', name)], modules: join(own, 'modules') };
}
