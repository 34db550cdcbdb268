// @ts-check
// Opens scene.mjs in Chromium, and saves a picture of each pair. Arguments: PROGRAM CHROMIUM PEERS FOLDER
const { execFileSync } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { chromium } = require("playwright-core");

/** @type {[string, string][]} Sylva's species, and the preset of ez-tree that is nearest to it. */
const PAIRS = [
  ["oak", "Oak Large"],
  ["ash", "Ash Large"],
  ["aspen", "Aspen Large"],
  ["spruce", "Pine Large"],
  ["shrub", "Bush 1"],
];

const PAGE = `<script type="importmap">{"imports": {
  "three": "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/",
  "ez-tree": "/@dgreenheck/ez-tree/build/ez-tree.es.js"}}</script>
<script type="module" src="/scene.mjs"></script>`;

/**
 * @param {string[]} parameters
 * @returns {Promise<void>}
 */
async function main([sylva, executablePath, peers, folder]) {
  const browser = await chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader"] });
  const page = await browser.newPage();
  const model = join(peers, "tree.glb");
  page.on("pageerror", (error) => console.error(error));
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    /** @type {Record<string, string>} */
    const own = { "/scene.mjs": join(__dirname, "scene.mjs"), "/tree.glb": model };
    const path = own[pathname] ?? join(peers, "node_modules", pathname);
    return route.fulfill(pathname === "/" ? { contentType: "text/html", body: PAGE } : { path });
  });
  await page.goto("http://localhost/");
  await page.waitForFunction("window.pairs");

  /** @type {string[]} */
  const key = [];
  for (const [species, preset] of PAIRS) {
    const triangles = await page.evaluate(`pairs.growPeer("${preset}")`);
    execFileSync(sylva, ["tree", species, "--budget", `${triangles}`, "-o", model], { stdio: "ignore" });
    await page.evaluate("pairs.loadSylva()");
    for (const view of ["far", "near"]) {
      const isSylvaLeft = Math.random() < 0.5;
      const name = `${String(key.length + 1).padStart(2, "0")}.jpg`;
      const picture = String(await page.evaluate(`pairs.draw("${view}", ${isSylvaLeft})`));
      writeFileSync(join(folder, name), Buffer.from(picture.split(",")[1], "base64"));
      key.push(`${name}: ${species}, ${view}, ${triangles} triangles, Sylva ${isSylvaLeft ? "left" : "right"}\n`);
    }
  }
  writeFileSync(join(folder, "key.txt"), key.join(""));
  await browser.close();
}

main(process.argv.slice(2));
