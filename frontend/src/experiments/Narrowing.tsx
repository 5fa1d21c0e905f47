import { X } from "lucide-preact";

export type Where = Record<string, string[]>;

/** Chooses, for each key of a table, the names that an input is narrowed to. */
export function Narrowing(props: {
  filters: Where;
  where: Where;
  onChange: (where: Where) => void;
}) {
  const { filters, where } = props;
  function choose(key: string, names: string[]) {
    const all = Object.entries({ ...where, [key]: names });
    props.onChange(Object.fromEntries(all.filter(([, chosen]) => chosen.length)));
  }
  if (!Object.keys(filters).length) return null;
  return (
    <div class="fields">
      {Object.entries(filters).map(([key, names]) => {
        const chosen = where[key] ?? [];
        const drop = (name: string) => chosen.filter((other) => other !== name);
        return (
          <div key={key}>
            <label for={`only-${key}`}>Only for {key}</label>
            <select
              id={`only-${key}`}
              value=""
              onChange={({ currentTarget: { value } }) => choose(key, [...drop(value), value])}
            >
              <option value="">{chosen.length ? "Add another" : "All"}</option>
              {names.map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
            <div class="design-chosen">
              {chosen.map((name) => (
                <button
                  key={name}
                  type="button"
                  class="badge"
                  aria-label={`Remove ${name}`}
                  onClick={() => choose(key, drop(name))}
                >
                  {name}
                  <X size={13} />
                </button>
              ))}
            </div>
          </div>
        );
      })}
    </div>
  );
}
