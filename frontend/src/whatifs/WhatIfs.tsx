import type { Schema } from "../api/client";

export function WhatIfs(_: { network: Schema["NetworkDetail"] }) {
  return null;
}
