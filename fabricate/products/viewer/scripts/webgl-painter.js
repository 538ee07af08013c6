// Paints a scene with WebGL.

class WebglPainter {
  constructor(gl) {
    this.gl = gl;
    this.programs = new Map();
    this.scene = null;
    this.meshes = [];
    this.shadows = null;
    this.image = null;
    this.texture = gl.createTexture();
    gl.enable(gl.DEPTH_TEST);
  }

  paint(scene, view) {
    const gl = this.gl;
    if (scene !== this.scene) {
      this.meshes.forEach((mesh) => mesh.free());
      this.meshes = scene.shapes.map((shape) => new Mesh(gl, shape));
      this.scene = scene;
    }
    if (scene.image && scene.image !== this.image) this.sendPicture(scene.image);
    if (scene.lampsCastShadows) {
      this.shadows ??= new Shadows(gl);
      this.shadows.update(scene, this.meshes);
    }
    gl.viewport(0, 0, view.width, view.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    for (const mesh of this.meshes) this.paintMesh(mesh, scene, view);
  }

  sendPicture(image) {
    const gl = this.gl;
    this.image = image;
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.generateMipmap(gl.TEXTURE_2D);
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
  }

  /** Puts to use the program that has the wanted features, and gives the finder of its uniforms. */
  useProgram(wanted) {
    const features = Object.keys(wanted).filter((name) => wanted[name]);
    const key = features.join();
    if (!this.programs.has(key)) this.programs.set(key, compile(this.gl, VERTEX_SHADER, FRAGMENT_SHADER, features));
    return this.programs.get(key)();
  }

  paintMesh(mesh, scene, view) {
    const gl = this.gl;
    const shape = mesh.shape;
    const features = {
      LINES: mesh.hasLines,
      PICTURE: shape.picture && scene.image,
      BACK: shape.back,
      SHADOWS: scene.lampsCastShadows,
    };
    const uniform = this.useProgram(features);
    const numbers = {
      near: view.near,
      lastStep: scene.step,
      newStep: shape.scenery ? NONE : scene.newStep,
      chosen: shape.scenery ? NONE : scene.chosen,
      chosenTint: chosenTintOf(scene),
      shading: shadingOf(shape, scene, view),
      evenLight: evenLightOf(shape, view),
      boldness: boldnessOf(scene, view),
    };
    for (const [name, value] of Object.entries(numbers)) gl.uniform1f(uniform(name), value);
    gl.uniformMatrix3fv(uniform("axes"), false, [...view.right, ...view.up, ...view.towards]);
    gl.uniform3fv(uniform("camera"), view.place);
    gl.uniform3fv(uniform("towards"), view.towards);
    gl.uniform2f(uniform("lens"), (2 * view.focal) / view.width, (2 * view.focal) / view.height);
    gl.uniform1i(uniform("shadows"), SHADOW_UNIT);
    const lamps = new Float32Array(4 * MOST_LAMPS); // a lamp that is not there has no strength
    lamps.set(lampsOf(scene).flatMap(({ from, strength }) => [...from, strength]));
    gl.uniform4fv(uniform("lamps"), lamps);

    if (features.BACK) gl.uniform3fv(uniform("back"), times(shape.back, 1 / 255));
    if (features.PICTURE) {
      gl.uniform4fv(uniform("pictureBox"), shape.picture.box);
      gl.uniform1f(uniform("perspective"), scene.eye ? 1 / scene.eye : 0);
    }
    if (features.SHADOWS) {
      gl.uniform1f(uniform("shadowLift"), this.shadows.lift);
      gl.uniformMatrix4fv(uniform("lampViews"), false, this.shadows.views.flat());
    }
    mesh.draw(scene.pointsOf(shape));
  }
}
