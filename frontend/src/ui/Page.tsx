import { ChevronRight } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

export type Link = { title: string; href: string };

let hasNavigated = false;

export function Page(props: { title: string; trail?: Link[]; children: ComponentChildren }) {
  useEffect(() => {
    document.title = `${props.title} · Chainwright`;
  }, [props.title]);
  // No page load tells a screen reader that the page is new, so the focus does.
  useEffect(() => {
    if (hasNavigated) document.getElementById("content")?.focus({ preventScroll: true });
    hasNavigated = true;
  }, []);
  return (
    <div class="page">
      {props.trail && (
        <nav class="trail" aria-label="Breadcrumb">
          {[{ title: "Networks", href: "/" }, ...props.trail].map((link) => (
            <span key={link.href}>
              <a href={link.href}>{link.title}</a>
              <ChevronRight size={14} />
            </span>
          ))}
          <span aria-current="page">{props.title}</span>
        </nav>
      )}
      {props.children}
    </div>
  );
}

export function Heading(props: {
  title: ComponentChildren;
  /** The title is a sentence, and takes the whole width. */
  long?: boolean;
  detail?: ComponentChildren;
  children?: ComponentChildren;
}) {
  return (
    <div class={props.long ? "heading long" : "heading"}>
      <h1>{props.title}</h1>
      {props.detail && <div class="detail">{props.detail}</div>}
      {props.children && <div class="actions">{props.children}</div>}
    </div>
  );
}

export function Card(props: {
  title: string;
  note?: string;
  width?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class={`card ${props.width ?? "full"}`}>
      <header>
        <div>
          <h2>{props.title}</h2>
          {props.note && <p class="muted">{props.note}</p>}
        </div>
        {props.tools && <div class="tools">{props.tools}</div>}
      </header>
      {props.children}
    </section>
  );
}
