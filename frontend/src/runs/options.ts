/** How each option of a run is asked for. Which of them a method reads, the server says. */

import type { Schema } from "../api/client";

export type Options = Schema["Options"] & Schema["FrontOptions"];
export type OptionField = {
  label: string;
  help: string;
  blank?: string;
  choices?: Record<string, string>;
  range?: { min?: number; max?: number; step: number | "any" };
  /** What is shown is the option's value times this. */
  scale?: number;
};

const COUNT = { min: 1, step: 1 };
const LIMIT = {
  blank: "None, or the network's own",
  range: { min: -1e15, max: 1e15, step: "any" },
} as const;

export const COMMON_OPTIONS = ["time_limit", "gap", "threads", "seed"];

// The type makes an option that is new in the API a compile error until it has a field here.
export const OPTION_FIELDS: Record<Exclude<keyof Options, "method">, OptionField> = {
  objective: {
    label: "Optimise",
    help: "What the plan is to be best at.",
    choices: {
      npv: "Most net present value",
      environment: "Least environmental impact",
      social: "Most social benefit",
    } satisfies Record<NonNullable<Options["objective"]>, string>,
  },
  min_npv: {
    label: "Minimum net present value",
    help: "0 asks that the plan breaks even.",
    ...LIMIT,
  },
  max_environment: {
    label: "Maximum environmental impact",
    help: "A cap on the weighted score.",
    ...LIMIT,
  },
  min_social: { label: "Minimum social benefit", help: "A floor on the weighted jobs.", ...LIMIT },
  grid: {
    label: "Grid",
    help: "Levels each of impact and of social benefit.",
    blank: "10",
    range: { min: 2, max: 100, step: 1 },
  },
  time_limit: {
    label: "Time limit (seconds)",
    help: "What is found by then is kept.",
    blank: "60",
    range: { min: 0.1, max: 604_800, step: "any" },
  },
  gap: {
    label: "Target gap (%)",
    help: "Stop once proven this near the best.",
    blank: "0.01",
    range: { min: 0, max: 100, step: "any" },
    scale: 100,
  },
  threads: { label: "Cores", help: "How many to use at once.", blank: "All", range: COUNT },
  seed: {
    label: "Random seed",
    help: "Seeds every random choice.",
    blank: "0",
    range: { min: 0, step: 1 },
  },
  iterations: { label: "Iterations", help: "The most to make.", blank: "No limit", range: COUNT },
  clusters: {
    label: "Scenario clusters",
    help: "Each is solved on its own.",
    blank: "Automatic",
    range: COUNT,
  },
  backend: {
    label: "Solver",
    help: "The OR-Tools back end.",
    choices: { highs: "HiGHS", scip: "SCIP" } satisfies Record<
      Required<Options>["backend"],
      string
    >,
  },
  form: {
    label: "Formulation",
    help: "Split copies the contracts for each scenario.",
    choices: { compact: "Compact", split: "Split" },
  },
};

/** The options that say what a planner with several objectives aims at. */
export const aimOptions = ({ objectives }: Schema["Planner"]) =>
  objectives.length ? ["objective", ...objectives.map(({ limit }) => limit)] : [];

export function fieldsNamed(names: string[]): [keyof Options, OptionField][] {
  const fields = Object.entries(OPTION_FIELDS) as [keyof Options, OptionField][];
  return fields.filter(([name]) => names.includes(name));
}

/** An option's value as its field shows it. */
export function shown(value: unknown, { scale }: OptionField): string {
  return typeof value === "number"
    ? `${+(value * (scale ?? 1)).toPrecision(12)}`
    : `${value ?? ""}`;
}

/** The options in a form. A blank field is left to the server's default. */
export function optionsFrom(form: FormData): Options {
  const given = fieldsNamed([...form.keys()]).flatMap<[string, unknown]>(([name, field]) => {
    const text = form.get(name) as string;
    // Left out, a limit of the run that is gone on from would stay.
    if (!text && field.range === LIMIT.range) return [[name, null]];
    return text ? [[name, field.choices ? text : Number(text) / (field.scale ?? 1)]] : [];
  });
  return { method: form.get("method") as string, ...Object.fromEntries(given) };
}
