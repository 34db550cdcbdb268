"""Run by Blender: path traces a tree's GLB under Sylva's camera and sun, and compares the result with Sylva's picture."""

import math
import sys
from pathlib import Path

import bpy
import numpy
from mathutils import Vector

# Debian's importer uses this alias, which NumPy has dropped.
numpy.bool = bool

# `STUDIO_SUN` in daylight.rs, with Z up.
TO_SUN = Vector((-0.7053, -0.2989, 0.6428))
BLOCK_PIXELS = 8


def add_camera(width: int, height: int) -> None:
    """As `Camera::of_tree` places it."""
    meshes = [own for own in bpy.context.scene.objects if own.type == "MESH"]
    corners = [own.matrix_world @ Vector(corner) for own in meshes for corner in own.bound_box]
    height_m = max(corner.z for corner in corners)
    radius_m = max(max(abs(corner.x), abs(corner.y)) for corner in corners)
    half_view_m = max(0.57 * height_m, 1.08 * radius_m * height / width)
    distance_m = half_view_m / math.tan(math.radians(15)) + 0.25 * radius_m
    tilt = math.asin(0.28 * height_m / distance_m)
    bpy.ops.object.camera_add(location=(0, -distance_m * math.cos(tilt), 0.2 * height_m), rotation=(math.pi / 2 + tilt, 0, 0))
    bpy.context.scene.camera = bpy.context.object
    bpy.context.object.data.sensor_fit = "VERTICAL"
    bpy.context.object.data.angle_y = math.radians(30)


def add_light() -> None:
    """The sun, a uniform sky, and a lawn that only reflects light."""
    bpy.ops.object.light_add(type="SUN", rotation=TO_SUN.to_track_quat("Z", "Y").to_euler())
    bpy.context.object.data.energy = 11
    bpy.context.object.data.angle = math.radians(0.533)
    bpy.context.scene.world = bpy.data.worlds.new("sky")
    bpy.context.scene.world.color = (0.4, 0.52, 0.75)
    bpy.ops.mesh.primitive_plane_add(size=1000)
    lawn = bpy.data.materials.new("lawn")
    lawn.diffuse_color = (0.085, 0.105, 0.05, 1)
    bpy.context.object.data.materials.append(lawn)
    bpy.context.object.visible_camera = False


def block_means(path: str) -> numpy.ndarray:
    image = bpy.data.images.load(str(Path(path).resolve()))
    width, height = image.size
    blocks = numpy.array(image.pixels).reshape(height // BLOCK_PIXELS, BLOCK_PIXELS, width // BLOCK_PIXELS, BLOCK_PIXELS, 4)
    return blocks.mean(axis=(1, 3)).reshape(-1, 4)


def main(model: str, drawn: str, traced: str) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    width, height = bpy.data.images.load(str(Path(drawn).resolve())).size
    add_camera(width, height)
    add_light()
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = 32
    scene.cycles.use_denoising = False
    scene.cycles.transparent_max_bounces = 128
    scene.view_settings.view_transform = "Standard"
    scene.render.film_transparent = True
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.render.filepath = str(Path(traced).resolve())
    bpy.ops.render.render(write_still=True)

    both = [block_means(drawn), block_means(traced)]
    is_covered = (both[0][:, 3] > 0.95) & (both[1][:, 3] > 0.95)
    lumas = [blocks[is_covered, :3] @ (0.2126, 0.7152, 0.0722) for blocks in both]
    print(f"{Path(model).stem}: r = {numpy.corrcoef(*lumas)[0, 1]:.2f} over {is_covered.sum()} blocks")


main(*sys.argv[sys.argv.index("--") + 1 :])
