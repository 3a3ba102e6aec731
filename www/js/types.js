// The shapes that cross from the Rust module. See src/report and src/web.

/**
 * @typedef {{ name: string, bytes: Uint8Array }} TableFile
 * @typedef {{ name: string, text: string }} TextFile
 * @typedef {{ text: string, term: string | null }} Phrase
 * @typedef {"pounds" | "tonnes"} Units
 * @typedef {{ x: number, y: number }} Spot
 * @typedef {(stage: string, evaluations: number) => void} OnProgress
 */

/**
 * @typedef {object} Figure
 * @property {string} id
 * @property {string} title
 * @property {string} key
 * @property {string} alternative
 * @property {{ name: string, values: number[] }[]} columns
 */

/**
 * @typedef {object} Frame
 * @property {number} width
 * @property {number} height
 * @property {number} scale
 * @property {number} text_size
 * @property {boolean} is_dark
 * @property {boolean} stands_alone
 */

/**
 * @typedef {object} Gauge
 * @property {string} id
 * @property {Phrase} label
 * @property {string} period
 * @property {string} symbol
 * @property {string} value
 * @property {string} meaning
 * @property {string} rule
 * @property {string | null} range
 * @property {Phrase} verdict
 * @property {boolean} is_adverse
 */

/**
 * @typedef {{ label: Phrase, symbol: string, value: string, error: string | null, unit: string }} Benchmark
 * @typedef {{ title: string, rows: Benchmark[] }} Section
 */

/**
 * @typedef {object} Summary
 * @property {string} name
 * @property {string | null} source
 * @property {boolean} converged
 * @property {string} years
 * @property {string} headline
 * @property {Phrase[]} sentence
 * @property {Gauge[]} gauges
 * @property {string | null} caveat
 * @property {Figure[]} figures
 * @property {Section[]} benchmarks
 * @property {string} fit
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {{ name: string, value: string, reason: string }[]} defaults
 */

/**
 * @typedef {{ kind: "fitted", pounds: Summary, tonnes: Summary, results: TextFile[] }} Fitted
 * @typedef {Fitted | { kind: "refused", problems: string[] }} Outcome
 * @typedef {{ files: TableFile[] } | { seed: number }} Job
 */

/**
 * @typedef {object} Engine
 * @property {(files: TableFile[], onProgress: OnProgress) => Outcome} fitFiles
 * @property {(seed: number, onProgress: OnProgress) => Outcome} fitSimulated
 * @property {(seed: number) => Uint8Array<ArrayBuffer>} simulatedTables
 * @property {(files: TextFile[]) => Uint8Array<ArrayBuffer>} zipTexts
 * @property {() => number} freshSeed
 * @property {() => number} mostBytes
 * @property {(canvas: HTMLCanvasElement, figure: Figure, frame?: Frame) => Spot[]} drawFigure
 * @property {(figure: Figure) => string} figureSvg
 * @property {(figure: Figure) => Uint8Array<ArrayBuffer>} figureCsv
 * @property {(value: number) => string} formatNumber
 */

export {};
