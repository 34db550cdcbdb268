#!/usr/bin/env node
// Times ez-tree's "Oak Medium", warm, and prints its triangles and the median seconds as JSON.
"use strict";

// Its textures are loaded through an image element, which no timing here depends on.
globalThis.document = { createElementNS: () => ({ addEventListener() {}, removeEventListener() {} }) };

/** @returns {Promise<void>} */
async function main() {
    const folder = `${process.env.NODE_PATH}/@dgreenheck/ez-tree`;
    const { Tree } = await import(`${folder}/build/ez-tree.es.js`);
    const tree = new Tree();
    tree.loadPreset("Oak Medium");
    /** @type {number[]} */
    const seconds = [];
    for (let run = 0; run < 120; run += 1) {
        const start = performance.now();
        tree.generate();
        seconds.push((performance.now() - start) / 1000);
    }
    const warm = seconds.slice(20).sort((a, b) => a - b);
    console.log(JSON.stringify({ triangles: tree.triangleCount, seconds: warm[warm.length / 2] }));
}

main();
