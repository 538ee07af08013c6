"""Run inside Blender: export an OBJ with its Export Paper Model add-on, and print the counts as JSON."""

import json
import sys
import time

import addon_utils
import bpy
import mathutils

A4, MARGIN = mathutils.Vector((0.210, 0.297)), 0.010

obj_path, pdf_path = sys.argv[-2:]
paper_model = addon_utils.enable("io_export_paper_model", default_set=True)
bpy.ops.wm.obj_import(filepath=obj_path)
surface = bpy.context.selected_objects[0]
surface.data.transform(mathutils.Matrix.Scale(0.001, 4))
bpy.context.view_layer.objects.active = surface
bpy.ops.object.mode_set(mode="EDIT")
bpy.types.Scene.net_style = bpy.props.PointerProperty(type=paper_model.PaperModelStyle)


class Options:
    """What the add-on's export dialogue would hold."""

    filepath, file_format, style = pdf_path, "PDF", bpy.context.scene.net_style
    output_size_x, output_size_y = A4
    output_margin, output_dpi, output_type, image_packing = MARGIN, 90, "NONE", "ISLAND_EMBED"
    do_create_stickers = do_create_numbers = True
    sticker_width, angle_epsilon, scale = 0.005, 0.0087, 1


def export(allowance):
    """Its tabs come after its cutting, so pieces must be cut smaller than the page by some allowance."""
    started = time.perf_counter()
    job = paper_model.Unfolder(surface)
    job.prepare(A4 - mathutils.Vector((1, 1)) * (2 * MARGIN + allowance), limit_by_page=True)
    try:
        job.save(Options)
    except paper_model.UnfoldError:
        return None
    return {"pages": len(job.mesh.pages), "pieces": len(job.mesh.islands), "seconds": time.perf_counter() - started}


print("RESULT", json.dumps(next(filter(None, (export(mm / 1000) for mm in range(0, 35, 5))))))
