// The two modules' functions. The shapes of their data are generated from Rust, in data.d.ts.

import type * as Data from "./data.js";
export type * from "./data.js";

type Bytes = Uint8Array<ArrayBuffer>;
type Asked = Partial<Data.Request>;
export type Settings = Record<string, string>;
export type TableFile = { name: string; bytes: Uint8Array };
export type Source = { files: TableFile[]; isEdited?: boolean } | { seed: number };
export type Catalogue = { stocks: Data.Listing[]; comparison: Data.Figure };
export type Slider = Extract<Data.Input, { kind: "slider" }>;
export type Choice = Extract<Data.Input, { kind: "choice" }>;
export type Switch = Extract<Data.Input, { kind: "switch" }>;

/** The `assumptions` say which study is meant; without them, the base. */
export interface Session {
  abilities(): Data.Abilities;
  useSeed(seed: string): number;
  forgetTrials(): void;
  pending(work: Data.Work, trials: number, assumptions?: Settings): [Data.Job, number[]] | null;
  trials(assumptions?: Settings): number;
  accept(index: number, trial: string | null, assumptions?: Settings): number;
  acceptCheck(index: number, outcome: string | null, assumptions?: Settings): void;
  status(request: Asked): Data.StatusViews;
  content(view: Data.View, request: Asked): Data.ViewContent;
  report(request: Asked): string;
  handout(request: Asked): string;
  plainSection(request: Asked): string;
  archive(request: Asked, format: string): Bytes;
  save(compact?: number, assumptions?: Settings): Bytes;
  restore(bytes: Uint8Array, assumptions?: Settings): string;
}

export interface Engine {
  Session: new (
    source: Source,
    onProgress: (stage: string, evaluations: number) => void,
  ) => Session;
  Jobs: new (source: Source, job: Data.Job) => { run(index: number): string };
  /** The source's, and the blanks. */
  sheets(source: Source): [Data.Sheet[], Data.Sheet[]];
  withSheets(source: Source, sheets: Data.Sheet[]): TableFile[];
  sheetsFile(sheets: Data.Sheet[], format: string): Bytes;
  packedPage(page: string, start: string, stocks: Data.PackedStock[], sections?: string[]): Bytes;
  simulatedTables(seed: number): Bytes;
  freshSeed(): number;
  mostBytes(): number;
  isReadable(name: string): boolean;
}

export interface Charts {
  drawFigure(canvas: HTMLCanvasElement, figure: Data.Figure, frame?: Data.Frame): Data.Spot[];
  figureSvg(figure: Data.Figure): string;
  figureCsv(figure: Data.Figure, isLabelled: boolean): Bytes;
  formatNumber(value: number): string;
}
