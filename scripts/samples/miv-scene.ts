// A still life in a tiled room, and a ray caster for it. The axes are MIV's: x forward, y left, z up.
import { add, dot, scale, subtract, type Vec3 } from '@shared/space/vector';

type Colour = Vec3;

interface Hit {
  distance: number;
  normal: Vec3;
  /** The linear colour at a point. */
  paint(point: Vec3): Colour;
  gloss: number;
}

type Solid = (origin: Vec3, direction: Vec3) => Hit | undefined;

const NEAR = 1e-4;
const TURN = 2 * Math.PI;

const unit = (v: Vec3): Vec3 => scale(v, 1 / Math.sqrt(dot(v, v)));
const mix = (a: Colour, b: Colour, part: number): Colour => add(scale(a, 1 - part), scale(b, part));
const fraction = (value: number): number => value - Math.floor(value);
const ramp = (value: number, from: number, to: number): number =>
  Math.max(0, Math.min(1, (value - from) / (to - from)));

const CREAM: Colour = [0.86, 0.8, 0.68];
const INK: Colour = [0.03, 0.06, 0.12];
const CORAL: Colour = [0.85, 0.14, 0.08];
const AMBER: Colour = [0.95, 0.5, 0.04];
const TEAL: Colour = [0.02, 0.36, 0.38];
const SKY: Colour = [0.12, 0.32, 0.8];

/** The face of the room on which `axis` has the value `at`. */
const wall = (axis: 0 | 1 | 2, at: number, facing: 1 | -1, paint: Hit['paint']): Solid => {
  const normal = [0, 1, 2].map((other) => (other === axis ? facing : 0)) as Vec3;
  return (origin, direction) => {
    const distance = (at - origin[axis]) / direction[axis];
    return distance > NEAR && distance < Infinity ? { distance, normal, paint, gloss: 0 } : undefined;
  };
};

/** `paint` takes the direction from the centre. */
const ball =
  (centre: Vec3, radius: number, paint: Hit['paint']): Solid =>
  (origin, direction) => {
    const away = subtract(origin, centre);
    const along = dot(away, direction);
    const distance = -along - Math.sqrt(along * along - dot(away, away) + radius * radius);
    if (!(distance > NEAR)) return undefined;
    const normal = scale(add(away, scale(direction, distance)), 1 / radius);
    return { distance, normal, paint: () => paint(normal), gloss: 0.6 };
  };

/** An upright cylinder on the floor. */
const plinth =
  (x: number, y: number, radius: number, height: number, paint: Hit['paint']): Solid =>
  (origin, direction) => {
    const [dx, dy] = [origin[0] - x, origin[1] - y];
    const toTop = (height - origin[2]) / direction[2];
    if (
      direction[2] < 0 &&
      toTop > NEAR &&
      (dx + toTop * direction[0]) ** 2 + (dy + toTop * direction[1]) ** 2 < radius ** 2
    )
      return { distance: toTop, normal: [0, 0, 1], paint, gloss: 0 };
    const [level, along] = [direction[0] ** 2 + direction[1] ** 2, dx * direction[0] + dy * direction[1]];
    const distance = (-along - Math.sqrt(along * along - level * (dx * dx + dy * dy - radius * radius))) / level;
    if (!(distance > NEAR && origin[2] + distance * direction[2] < height)) return undefined;
    return {
      distance,
      normal: [(dx + distance * direction[0]) / radius, (dy + distance * direction[1]) / radius, 0],
      paint,
      gloss: 0.1,
    };
  };

const tiles = ([x, y]: Vec3): Colour =>
  (Math.floor((x + y) / 0.7) + Math.floor((x - y) / 0.7)) & 1 ? CREAM : mix(TEAL, INK, 0.55);

/** Hills under a low sun, in an arch. */
function mural([, y, z]: Vec3): Colour {
  const inArch = 1.5 - Math.hypot(y, Math.max(0, z - 0.9));
  if (inArch < -0.08)
    return mix(mix(CORAL, CREAM, 0.45), CREAM, 0.35 * ramp(Math.abs(fraction(y / 0.3) - 0.5), 0.38, 0.44));
  if (inArch < 0) return CREAM;
  for (let ridge = 0; ridge < 4; ridge++) {
    const top = 0.4 + 0.24 * ridge + 0.13 * Math.sin(1.9 * y + 2.3 * ridge) + 0.05 * Math.sin(5.1 * y + ridge);
    if (z < top) return mix(mix(INK, TEAL, 0.4), [0.55, 0.3, 0.45], (ridge + ramp(top - z, 0, 0.5)) / 4);
  }
  const fromSun = Math.hypot(y + 0.45, z - 1.45);
  return fromSun < 0.24
    ? [1.2, 1.1, 0.8]
    : mix(mix([1.1, 0.55, 0.2], SKY, ramp(z, 1.1, 2.4)), [1.1, 0.8, 0.4], 0.6 * ramp(fromSun, 0.8, 0.2));
}

/** `time` goes from 0 to 1, and the scene is then as it began. */
export function stillLife(time: number): Solid[] {
  const longitude = ([x, y]: Vec3): number => Math.atan2(y, x) / TURN;
  const banded =
    (colour: Colour, height: number): Hit['paint'] =>
    ([, , z]) =>
      Math.abs(z - height + 0.08) < 0.02 ? colour : CREAM;
  const moons = [0, 1, 2].map((moon) => {
    const angle = (TURN * (time + moon)) / 3;
    return ball(
      [3.1 + 0.62 * Math.cos(angle), 0.62 * Math.sin(angle), 1.02 + 0.16 * Math.sin(angle)],
      0.09,
      () => AMBER,
    );
  });
  const side = (): Colour => mix(TEAL, CREAM, 0.3);
  return [
    wall(2, 0, 1, tiles),
    wall(0, 5, -1, mural),
    wall(1, 3.2, -1, side),
    wall(1, -3.2, 1, side),
    plinth(3.1, 0, 0.3, 0.6, banded(CORAL, 0.6)),
    ball(
      [3.1, 0, 1],
      0.4,
      (n) =>
        (Math.abs(n[2]) > 0.93
          ? CREAM
          : [CORAL, CREAM, SKY, CREAM][Math.floor(4 * fraction(3 * longitude(n) + time))])!,
    ),
    plinth(3.7, 1.45, 0.24, 0.95, banded(TEAL, 0.95)),
    ball([3.7, 1.45, 1.23], 0.28, (n) =>
      mix(TEAL, CREAM, ramp(Math.sin(14 * n[2] + TURN * (2 * longitude(n) + time)), 0.5, 0.7)),
    ),
    plinth(2.8, -1.15, 0.28, 0.25, banded(SKY, 0.25)),
    ball([2.8, -1.15, 0.47 + 1.2 * time * (1 - time)], 0.22, (n) => mix(SKY, CREAM, ramp(Math.abs(n[2]), 0.2, 0.16))),
    ball([2.35, 0.8, 0.17], 0.17, () => CORAL),
    ...moons,
  ];
}

function nearest(solids: readonly Solid[], origin: Vec3, direction: Vec3): Hit | undefined {
  let best: Hit | undefined;
  for (const solid of solids) {
    const hit = solid(origin, direction);
    if (hit && (!best || hit.distance < best.distance)) best = hit;
  }
  return best;
}

/** What a ray sees, in linear light, and where. Each ray of a pixel takes its own `lamp`, which softens shadows. */
export function cast(solids: readonly Solid[], origin: Vec3, ray: Vec3, lamp: Vec3): { colour: Colour; point: Vec3 } {
  const direction = unit(ray);
  const { distance, normal, paint, gloss } = nearest(solids, origin, direction)!;
  const point = add(origin, scale(direction, distance));
  const toLamp = subtract(lamp, point);
  const light = unit(toLamp);
  const isLit =
    dot(normal, light) > 0 && (nearest(solids, point, light)?.distance ?? Infinity) ** 2 > dot(toLamp, toLamp);
  const diffuse = 0.3 + 0.08 * normal[2] + (isLit ? 0.85 * dot(normal, light) : 0);
  const shine = isLit ? gloss * Math.max(0, dot(normal, unit(subtract(light, direction)))) ** 70 : 0;
  return { colour: add(scale(paint(point), diffuse), [shine, shine, shine]), point };
}
