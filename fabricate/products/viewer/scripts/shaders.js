// The WebGL painter's programs. Each is compiled with only the features that a shape needs:
// LINES, PICTURE, BACK and SHADOWS.

const glslVector = (numbers) => `vec${numbers.length}(${numbers.join(", ")})`;
const glslFloat = (number) => `float(${number})`;

const CORNER_INPUTS = `
  layout(location = 0) in vec3 at;
  layout(location = 1) in vec3 finishedAt;
  layout(location = 2) in vec4 paint; // a colour, and 1 if the picture covers it
  layout(location = 3) in vec4 ink; // a colour, and the bits of the sides that are lines
  layout(location = 4) in vec2 body; // its number and its step
  uniform float lastStep;
  const vec4 OUT_OF_SIGHT = vec4(2, 2, 2, 1);`;

const VERTEX_SHADER = `${CORNER_INPUTS}
  uniform mat3 axes;
  uniform vec3 camera;
  uniform vec2 lens;
  uniform float near, chosen, chosenTint, newStep;
  out vec3 place, finishedPlace, fromSides;
  flat out vec4 colour;
  flat out vec3 lineColour;
  flat out float tint;

  void main() {
    vec3 seen = (at - camera) * axes;
    // A perspective with no far limit.
    gl_Position = body.y > lastStep ? OUT_OF_SIGHT : vec4(seen.xy * lens, -seen.z - 2. * near, -seen.z);
    place = at;
    colour = vec4(paint.rgb / 255., paint.a);
    tint = body.x == chosen ? chosenTint : body.y == newStep ? ${glslFloat(NEW_TINT)} : 0.;
    #ifdef PICTURE
      finishedPlace = finishedAt;
    #endif
    #ifdef LINES
      // Barycentric coordinates, which are 0 on a side. For a side that is no line they are 1 everywhere.
      bvec3 plain = equal(ivec3(ink.a) & ivec3(1, 2, 4), ivec3(0));
      fromSides = max(vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2))), vec3(plain));
      lineColour = ink.rgb / 255.;
    #endif
  }`;

const FRAGMENT_SHADER = `
  uniform vec3 towards, back;
  uniform float shading, evenLight, boldness, perspective, shadowLift;
  uniform vec4 pictureBox;
  uniform sampler2D picture;
  uniform highp sampler2DArrayShadow shadows;
  uniform vec4 lamps[${MOST_LAMPS}]; // the way to each, and its strength
  uniform mat4 lampViews[${MOST_LAMPS}];
  in vec3 place, finishedPlace, fromSides;
  flat in vec4 colour;
  flat in vec3 lineColour;
  flat in float tint;
  out vec4 pixel;

  float lampLight(int lamp, vec3 normal) {
    float light = lamps[lamp].w * max(0., dot(normal, lamps[lamp].xyz));
    #ifdef SHADOWS
      // The point is lifted off its face, which would otherwise shade itself.
      vec3 spot = (lampViews[lamp] * vec4(place + shadowLift * normal, 1)).xyz * .5 + .5;
      light *= texture(shadows, vec4(spot.xy, lamp, min(spot.z, 1.)));
    #endif
    return light;
  }

  // The same sum as brightness() in light.js, with shadows.
  float brightness(vec3 normal) {
    float sum = ${glslFloat(ROOM_LIGHT)} + ${glslFloat(CAMERA_LIGHT)} * abs(dot(normal, towards));
    sum += ${glslFloat(BOUNCED_LIGHT)} * max(0., -dot(normal, lamps[0].xyz));
    return min(1., sum + lampLight(0, normal) + lampLight(1, normal));
  }

  void main() {
    vec3 shown = colour.rgb;
    #ifdef PICTURE
      vec2 seen = finishedPlace.xy / (1. - finishedPlace.z * perspective);
      vec2 inBox = (seen - pictureBox.xy) / (pictureBox.zw - pictureBox.xy);
      vec4 printed = texture(picture, vec2(inBox.x, 1. - inBox.y));
      shown = mix(shown, printed.rgb, colour.a * printed.a);
    #endif
    #ifdef LINES
      vec3 pixels = fromSides / max(fwidth(fromSides), 1e-6);
      float fromLine = min(pixels.x, min(pixels.y, pixels.z));
      shown = mix(shown, lineColour, boldness * (1. - smoothstep(${LINE_FADE.map(glslFloat)}, fromLine)));
    #endif
    #ifdef BACK
      if (!gl_FrontFacing) shown = back;
    #endif
    shown = mix(shown, ${glslVector(HIGHLIGHT)} / 255., tint);
    vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
    pixel = vec4(shown * mix(evenLight, brightness(normal), shading), 1);
  }`;

const SHADOW_VERTEX_SHADER = `${CORNER_INPUTS}
  uniform mat4 lampView;

  void main() {
    gl_Position = body.y > lastStep ? OUT_OF_SIGHT : lampView * vec4(at, 1);
  }`;

const SHADOW_FRAGMENT_SHADER = "void main() {}";

/** Compiles a program. Gives a function that puts it to use and returns the finder of its uniforms. */
function compile(gl, vertexShader, fragmentShader, features = []) {
  const heading = ["#version 300 es", ...features.map((name) => `#define ${name}`), "precision highp float;"];
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, vertexShader], [gl.FRAGMENT_SHADER, fragmentShader]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, [...heading, source].join("\n"));
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return () => {
    gl.useProgram(program);
    return (name) => gl.getUniformLocation(program, name);
  };
}
