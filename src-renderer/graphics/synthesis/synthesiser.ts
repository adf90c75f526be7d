import * as three from 'three';
import type { View } from '@shared/atlas/view';
import { InputError } from '@shared/base/errors';
import { ROW_LENGTH, type DisplayViews } from '@shared/inspect/display/views';
import type { Point } from '@shared/space/box';
import type { Camera } from '@shared/space/camera';
import { linearIntrinsics, meshOf, viewTable } from './mesh';
import { blendShader, nearestShader, PROJECTIONS, resolveShader, screenShader, warpShader } from './shaders';

export interface Shot {
  source: DisplayViews;
  views: View[];
  camera: Camera;
  /** Only every so many samples along each side are warped. */
  stride: number;
  fillsHoles: boolean;
  /** From 0 to 1: the fading at the edge of a viewing space. */
  brightness: number;
}

const UNIFORMS = [
  'disparities',
  'colours',
  'views',
  'nearest',
  'sums',
  'stride',
  'projection',
  'intrinsics',
  'size',
  'typicalDepth',
  'isLayered',
  'fillsHoles',
  'brightness',
] as const;

const targetOf = (type: three.TextureDataType, depthBuffer: boolean): three.WebGLRenderTarget =>
  new three.WebGLRenderTarget(1, 1, {
    type,
    depthBuffer,
    minFilter: three.NearestFilter,
    magFilter: three.NearestFilter,
  });

/** View synthesis on the GPU, in three passes: the nearest depth, the blend of the views that agree with it, and hole filling. */
export class Synthesiser {
  private readonly renderer: three.WebGLRenderer;
  private readonly uniforms: Record<string, three.IUniform> = Object.fromEntries(
    UNIFORMS.map((name) => [name, { value: null }]),
  );
  private readonly targets = {
    nearest: targetOf(three.FloatType, true),
    views: targetOf(three.HalfFloatType, false),
    layers: targetOf(three.UnsignedByteType, false),
  };
  private readonly materials = {
    nearest: this.materialOf(warpShader, nearestShader),
    views: this.blendOf(three.OneFactor),
    // An MPI's layers add their opacity until it reaches 1, which is what this factor does.
    layers: this.blendOf(three.SrcAlphaSaturateFactor),
    resolve: this.materialOf(screenShader, resolveShader),
  };
  private readonly screen = new three.PlaneGeometry(2, 2);
  private readonly meshes = new Map<number, three.BufferGeometry>();
  private textures: three.DataTexture[] = [];
  private source: DisplayViews | undefined;

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new three.WebGLRenderer({ canvas, depth: false, preserveDrawingBuffer: true });
    this.renderer.setClearColor(0, 0);
  }

  draw({ source, views, camera, stride, fillsHoles, brightness }: Shot): void {
    const { renderer, targets, materials } = this;
    const { width, height } = camera;
    const { maxTextureSize } = renderer.capabilities;
    if (!renderer.extensions.has('EXT_color_buffer_float'))
      throw new InputError('This graphics driver cannot draw into floating-point pictures.');
    if (Math.max(width, height, source.disparity.length / ROW_LENGTH) > maxTextureSize)
      throw new InputError(
        `The views or the viewport need a texture of more than ${maxTextureSize} samples a side, which is this graphics driver's limit.`,
      );
    this.load(source);
    if (!this.meshes.has(stride)) this.meshes.set(stride, meshOf(source.sheets, views, stride));
    const [mesh, table, kind] = [
      this.meshes.get(stride)!,
      viewTable(views, camera),
      source.isLayered ? ('layers' as const) : ('views' as const),
    ];
    const values: Record<(typeof UNIFORMS)[number], unknown> = {
      disparities: this.textures[0],
      colours: this.textures[1],
      views: table,
      nearest: targets.nearest.texture,
      sums: targets[kind].texture,
      stride,
      projection: PROJECTIONS.indexOf(camera.projection),
      intrinsics: linearIntrinsics(camera),
      size: [width, height],
      typicalDepth: 1 / (source.disparities?.[1] ?? 1),
      isLayered: source.isLayered,
      fillsHoles,
      brightness,
    };
    for (const name of UNIFORMS) this.uniforms[name]!.value = values[name];
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    for (const [geometry, material, target] of [
      [mesh, materials.nearest, targets.nearest],
      [mesh, materials[kind], targets[kind]],
      [this.screen, materials.resolve, null],
    ] as const) {
      target?.setSize(width, height);
      renderer.setRenderTarget(target);
      renderer.render(Object.assign(new three.Mesh(geometry, material), { frustumCulled: false }), new three.Camera());
    }
    table.dispose();
  }

  /** The index in the source's arrays of the nearest sample at a pixel of the last picture; nothing in a hole. */
  async sampleAt({ x, y }: Point): Promise<number | undefined> {
    const { nearest } = this.targets;
    const texel = new Float32Array(4);
    await this.renderer.readRenderTargetPixelsAsync(nearest, x, nearest.height - 1 - y, 1, 1, texel);
    return texel[3] ? texel[2]! * ROW_LENGTH + texel[1]! : undefined;
  }

  dispose(): void {
    this.load(undefined);
    this.renderer.dispose();
    if (!this.renderer.getContext().isContextLost()) this.renderer.forceContextLoss();
  }

  private load(source: DisplayViews | undefined): void {
    if (source === this.source) return;
    for (const each of [...this.textures, ...this.meshes.values()]) each.dispose();
    this.meshes.clear();
    this.source = source;
    const rows = (source?.disparity.length ?? 0) / ROW_LENGTH;
    this.textures = source
      ? [
          new three.DataTexture(source.disparity, ROW_LENGTH, rows, three.RedFormat, three.FloatType),
          new three.DataTexture(source.colours, ROW_LENGTH, rows),
        ]
      : [];
    for (const texture of this.textures) texture.needsUpdate = true;
  }

  private materialOf(vertexShader: string, fragmentShader: string): three.RawShaderMaterial {
    return new three.RawShaderMaterial({
      vertexShader,
      fragmentShader,
      uniforms: this.uniforms,
      glslVersion: three.GLSL3,
      side: three.DoubleSide,
      blending: three.NoBlending,
    });
  }

  private blendOf(blendSrc: three.BlendingSrcFactor): three.RawShaderMaterial {
    return Object.assign(this.materialOf(warpShader, blendShader), {
      blending: three.CustomBlending,
      blendSrc,
      blendDst: three.OneFactor,
      depthTest: false,
    });
  }
}
