// Shadow mapping: the scene's depth is drawn once from each lamp, and a point that lies deeper is in shadow.
// The lamps stand still beside the thing, so turning the camera needs no new maps.

const SHADOW_PIXELS = 2048; // on a print 200 mm wide, a groove of 0.6 mm gets four or more
const SHADOW_UNIT = 1; // the picture has texture unit 0

class Shadows {
  constructor(gl) {
    this.gl = gl;
    this.use = compile(gl, SHADOW_VERTEX_SHADER, SHADOW_FRAGMENT_SHADER);
    this.frame = gl.createFramebuffer();
    this.maps = gl.createTexture();
    this.drawnFor = {};

    const kind = gl.TEXTURE_2D_ARRAY;
    gl.activeTexture(gl.TEXTURE0 + SHADOW_UNIT);
    gl.bindTexture(kind, this.maps);
    gl.texStorage3D(kind, 1, gl.DEPTH_COMPONENT16, SHADOW_PIXELS, SHADOW_PIXELS, MOST_LAMPS);
    gl.texParameteri(kind, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(kind, name, gl.LINEAR);
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(kind, name, gl.CLAMP_TO_EDGE);
  }

  /** Draws the maps again, if the scene or its step has changed. */
  update(scene, meshes) {
    if (this.drawnFor.scene === scene && this.drawnFor.step === scene.step) return;
    this.drawnFor = { scene, step: scene.step };
    const radius = 1.02 * scene.bounds.radius; // leaves the maps a clear border, which stands for all beyond them
    this.lift = (2 * radius) / SHADOW_PIXELS;
    this.views = lampsOf(scene).map((lamp) => lampView(lamp.from, scene.bounds.middle, radius));

    const gl = this.gl;
    const uniform = this.use();
    gl.uniform1f(uniform("lastStep"), scene.step);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.frame);
    gl.viewport(0, 0, SHADOW_PIXELS, SHADOW_PIXELS);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 2);
    this.views.forEach((view, lamp) => {
      gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, this.maps, 0, lamp);
      gl.clear(gl.DEPTH_BUFFER_BIT);
      gl.uniformMatrix4fv(uniform("lampView"), false, view);
      for (const mesh of meshes) {
        if (mesh.shape !== scene.floor) mesh.draw(scene.pointsOf(mesh.shape));
      }
    });
    gl.disable(gl.POLYGON_OFFSET_FILL);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  }
}

/** The matrix, column by column, that takes this ball to the cube from -1 to 1 as a far lamp sees it. */
function lampView(from, middle, radius) {
  const right = unit(cross(Y, from));
  const rows = [right, cross(from, right), times(from, -1)].map((axis) => times(axis, 1 / radius));
  const columns = [X, Y, Z].flatMap((axis) => [...rows.map((row) => dot(row, axis)), 0]);
  return [...columns, ...rows.map((row) => -dot(row, middle)), 1];
}
