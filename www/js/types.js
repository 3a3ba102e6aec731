// The shapes that cross from the Rust module. See src/report and src/web.

/**
 * @typedef {{ name: string, bytes: Uint8Array }} TableFile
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
 * @property {{ name: string, values: (number | undefined)[] }[]} columns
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
 * @property {string | null} chance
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
 * @property {Passage | null} uncertainty
 * @property {Passage | null} projection
 * @property {string} fit
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {{ name: string, value: string, reason: string }[]} defaults
 */

/**
 * @typedef {object} Passage
 * @property {string} title
 * @property {string[]} paragraphs
 * @property {string[]} warnings
 * @property {string} caption
 * @property {string[]} header
 * @property {string[][]} rows
 */

/**
 * @typedef {{ files: TableFile[] } | { seed: number }} Source
 * @typedef {{ most_trials: number, scenarios: string[], notes: string[] }} Abilities
 * @typedef {{ trials: number, scenario: number | null, replicates: number }} Request
 * @typedef {Record<Units, Summary>} View
 */

/**
 * @typedef {object} Session
 * @property {() => Abilities} abilities
 * @property {() => Float64Array} base
 * @property {(seed: string) => number} useSeed
 * @property {(index: number, trial: string | null) => number} accept
 * @property {(request: Request) => View} view
 * @property {(request: Request) => Uint8Array<ArrayBuffer>} archive
 * @property {() => Uint8Array<ArrayBuffer>} save
 * @property {(bytes: Uint8Array) => string} restore
 */

/**
 * @typedef {object} Engine
 * @property {new (source: Source, onProgress: OnProgress) => Session} Session
 * @property {new (source: Source, base: Float64Array, seed: string) => { run: (index: number) => string }} TrialJobs
 * @property {(seed: number) => Uint8Array<ArrayBuffer>} simulatedTables
 * @property {() => number} freshSeed
 * @property {() => number} mostBytes
 * @property {(canvas: HTMLCanvasElement, figure: Figure, frame?: Frame) => Spot[]} drawFigure
 * @property {(figure: Figure) => string} figureSvg
 * @property {(figure: Figure) => Uint8Array<ArrayBuffer>} figureCsv
 * @property {(value: number) => string} formatNumber
 */

export {};
