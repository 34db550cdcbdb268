// @ts-check
// One three.js scene, with a sun, a sky light and a lawn, in which each tree is drawn with its own materials.
import { Tree } from "ez-tree";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

const SIDE = 760;

/** Both trees are scaled to this height, in metres. */
const HEIGHT = 20;

/** @type {Record<string, { eye: number[], target: number[], degrees: number }>} */
const VIEWS = {
  far: { eye: [0, 4, 48], target: [0, 9.5, 0], degrees: 32 },
  near: { eye: [3, 1.7, 9], target: [0, 7, 0], degrees: 55 },
};

const renderer = new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
renderer.setSize(2 * SIDE, SIDE);
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.toneMappingExposure = 1.8;
renderer.setScissorTest(true);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0xa9c6e8);
const sun = new THREE.DirectionalLight(0xfff2dd, 4);
sun.position.set(-25, 35, 22);
sun.castShadow = true;
sun.shadow.mapSize.set(2048, 2048);
sun.shadow.bias = -0.002;
Object.assign(sun.shadow.camera, { left: -24, right: 24, bottom: -24, top: 24, far: 120 });
const lawn = new THREE.Mesh(new THREE.CircleGeometry(900), new THREE.MeshLambertMaterial({ color: 0x4c5e30 }));
lawn.rotation.x = -Math.PI / 2;
lawn.receiveShadow = true;
scene.add(sun, lawn, new THREE.HemisphereLight(0xcfe0ff, 0x77804f, 2.2));

/** @type {Record<string, THREE.Object3D>} */
const trees = {};

/**
 * Scales a tree, lets it cast shadows, filters its textures anisotropically, and counts its triangles.
 * @param {THREE.Object3D} tree
 * @returns {number}
 */
function prepare(tree) {
  let triangles = 0;
  tree.traverse((part) => {
    part.castShadow = true;
    part.receiveShadow = true;
    if (part instanceof THREE.Mesh) {
      triangles += (part.geometry.index?.count ?? 0) / 3;
      const maps = Object.values(part.material).filter((value) => value instanceof THREE.Texture);
      maps.forEach((map) => (map.anisotropy = 8));
    }
  });
  tree.scale.setScalar(HEIGHT / new THREE.Box3().setFromObject(tree).max.y);
  return triangles;
}

Object.assign(window, {
  pairs: {
    /** @type {(preset: string) => number} */
    growPeer: (preset) => {
      const tree = new Tree();
      tree.loadPreset(preset);
      trees.peer = tree;
      return prepare(tree);
    },
    /** @type {() => Promise<number>} */
    loadSylva: async () => {
      trees.sylva = (await new GLTFLoader().loadAsync("/tree.glb")).scene;
      return prepare(trees.sylva);
    },
    /** @type {(view: string, isSylvaLeft: boolean) => string} */
    draw: (view, isSylvaLeft) => {
      const { eye, target, degrees } = VIEWS[view];
      const camera = new THREE.PerspectiveCamera(degrees, 1, 0.5, 2000);
      camera.position.fromArray(eye);
      camera.lookAt(new THREE.Vector3().fromArray(target));
      (isSylvaLeft ? [trees.sylva, trees.peer] : [trees.peer, trees.sylva]).forEach((tree, column) => {
        renderer.setViewport(column * SIDE, 0, SIDE, SIDE);
        renderer.setScissor(column * SIDE + 2, 0, SIDE - 4, SIDE);
        renderer.render(scene.add(tree), camera);
        scene.remove(tree);
      });
      return renderer.domElement.toDataURL("image/jpeg", 0.92);
    },
  },
});
