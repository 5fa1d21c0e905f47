import "tabulator-tables";

// The published types describe Tabulator 6.3, which had no such option.
declare module "tabulator-tables" {
  interface Options {
    selectableRangeAutoFocus?: boolean;
  }
}
