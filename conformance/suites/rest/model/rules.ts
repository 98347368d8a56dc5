import { advisory, stated } from "../../../results/report.js";

export const rules = {
  patch: stated("patch", "A PATCH leaves the fields that it does not name as they were."),
  nulls: stated("null", "In a merge patch, null removes a field. Where a field may be null, it takes null."),
  scope: stated("scope", "A record is found only under its own parent."),
  writeOnly: stated("write-only", "A write-only value never comes back."),
  pages: stated("pages", "The pages of a listing have each record once."),
  limit: stated("limit", "A page has no more records than were asked for."),
  filter: stated("filter", "A filter selects the records that have its value, and no others."),
  guessedFilter: advisory("guessed-filter", "A parameter that seems to name a field selects by it."),
};
