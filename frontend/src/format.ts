/** Numbers as they are written for people, in step with the server's `wording.py`. */

import type { Schema } from "./api/client";

export type Units = { currency: string; unit: string };

const SIGNS: Record<string, string> = {
  EUR: "€",
  USD: "$",
  GBP: "£",
  JPY: "¥",
  THB: "฿",
  INR: "₹",
  BRL: "R$",
};
export const NONE = "–";

const upTo = (value: number, decimals: number) =>
  value.toLocaleString("en-US", { maximumFractionDigits: decimals });

export function number(value: number): string {
  const size = Math.abs(value);
  if (size < 1e-9) return "0";
  return upTo(value, size >= 100 ? 0 : Math.max(2, 2 - Math.floor(Math.log10(size))));
}

export function percent(share: number): string {
  const size = Math.abs(share);
  return `${upTo(100 * share, size >= 0.1 ? 0 : size >= 0.01 ? 1 : 2)}%`;
}

const signOf = ({ currency }: Units) => SIGNS[currency.toUpperCase()] ?? currency;

/** A field's unit, such as “money/unit”, in a network's own terms: “€/kg”. */
export const unitName = (unit: string, units: Units) =>
  unit.replace(
    /\b(money|units?)\b/g,
    (word) => (word === "money" ? signOf(units) : units.unit) || word,
  );

export function money(value: number | null | undefined, units: Units): string {
  if (value == null) return NONE;
  const sign = signOf(units);
  const amount = number(Math.abs(value));
  const minus = value < 0 && amount !== "0" ? "-" : "";
  return /\p{L}$/u.test(sign) ? `${minus}${amount} ${sign}` : `${minus}${sign}${amount}`;
}

export function duration(seconds: number): string {
  if (seconds < 0.01) return "under 0.01 s";
  if (seconds < 120) return `${upTo(seconds, seconds < 1 ? 2 : seconds < 10 ? 1 : 0)} s`;
  return seconds < 7200 ? `${upTo(seconds / 60, 1)} min` : `${upTo(seconds / 3600, 1)} h`;
}

export const counted = (count: number, noun: string) =>
  `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** “feed_stock” as “Feed stock”. */
export const heading = (key: string) =>
  key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

export const moment = (time: string) =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** With `exact`, a number keeps every digit that its author typed. */
export function cell(
  value: unknown,
  format: Schema["Column"]["format"],
  units: Units,
  exact = false,
): string {
  if (value == null) return NONE;
  if (format === "yes_no") return value ? "Yes" : "No";
  if (format === "text" || typeof value !== "number") return String(value);
  if (exact) return upTo(value, 10);
  if (format === "money") return money(value, units);
  if (format === "quantity") return `${number(value)} ${units.unit || "units"}`;
  return format === "percent" ? percent(value) : number(value);
}
