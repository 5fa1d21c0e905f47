/** How each option of a run is asked for. Which of them a method reads, the server says. */

import type { Schema } from "../api/client";

export type Options = Schema["Options"];
export type OptionField = {
  label: string;
  help: string;
  blank?: string;
  choices?: Record<string, string>;
  range?: { min: number; max?: number; step: number | "any" };
  /** What is shown is the option's value times this. */
  scale?: number;
};

const COUNT = { min: 1, step: 1 };

export const COMMON_OPTIONS = ["time_limit", "gap", "threads", "seed"];

// The type makes an option that is new in the API a compile error until it has a field here.
export const OPTION_FIELDS: Record<Exclude<keyof Options, "method">, OptionField> = {
  time_limit: {
    label: "Time limit (seconds)",
    help: "The best plan by then is kept.",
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
  const given = fieldsNamed([...form.keys()]).flatMap(([name, field]) => {
    const text = form.get(name) as string;
    return text ? [[name, field.choices ? text : Number(text) / (field.scale ?? 1)]] : [];
  });
  return { method: form.get("method") as string, ...Object.fromEntries(given) };
}
