// The adapters' probe: prints the name and version of the package that is named, or fails.

import { findPackage } from "./packages.mjs";

const { name, version } = findPackage(process.argv[2]);
console.log(name, version);
