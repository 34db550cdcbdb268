// @ts-check
// Fails if Khronos's validator has an error or a warning about any of the named files.
const { readFileSync } = require("node:fs");

/** @typedef {{ severity: number, code: string, message: string, pointer?: string }} Message */
/** @typedef {{ issues: { numErrors: number, numWarnings: number, messages: Message[] } }} Report */
/** @type {{ validateBytes(bytes: Uint8Array, options: { maxIssues: number }): Promise<Report> }} */
const validator = require("gltf-validator");

/**
 * @param {string[]} files
 * @returns {Promise<void>}
 */
async function main(files) {
  process.exitCode = files.length > 0 ? 0 : 1;
  for (const file of files) {
    const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(file)), { maxIssues: 200 });
    console.log(`${file}: ${issues.numErrors} errors, ${issues.numWarnings} warnings`);
    for (const message of issues.messages.filter((message) => message.severity < 2)) {
      console.log(`  ${message.pointer}: ${message.message}`);
      process.exitCode = 1;
    }
  }
}

main(process.argv.slice(2));
