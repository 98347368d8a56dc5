import { randomUUID } from "node:crypto";
import { ChangeLog } from "./changes.js";
import { newRow, Table, type Row } from "./table.js";

/** All state. It starts with a few records of other people's. */
export class Library {
  readonly log = new ChangeLog();
  readonly members = new Table("members", this.log);
  readonly branches = new Table("branches", this.log);
  readonly books = new Table("books", this.log);
  readonly loans = new Table("loans", this.log);
  /** Accepted, and not yet in `loans`. */
  readonly pendingLoans = new Set<Row>();
  private lastNumber = 0;

  constructor() {
    for (const name of ["Central", "Harbour"]) {
      const branch = this.branches.insert(newRow(this.nextNumber(), { name, seats: 40 }));
      for (const [title, genre] of Object.entries({ Emma: "fiction", Cosmos: "science", Odes: "poetry" }))
        this.books.insert(
          newRow(this.nextNumber(), { branchId: branch.id, title, genre, copies: 2, status: "available" }),
        );
    }
    // More than a page of them, so that a new member is not on the first.
    for (let number = 1; number <= 12; number++) {
      const tier = number % 3 === 0 ? "senior" : "adult";
      const fields = { username: `reader${number}`, fullName: `Reader ${number}`, tier, newsletter: number % 2 === 0 };
      const member = this.members.insert(newRow(randomUUID(), fields));
      if (number <= 2) this.loans.insert(newRow(this.nextLoanId(), { memberId: member.id, days: 21 }));
    }
  }

  nextNumber(): number {
    return ++this.lastNumber;
  }

  nextLoanId(): string {
    return `ln_${String(this.nextNumber()).padStart(8, "0")}`;
  }

  /** Does the work behind a 202. */
  shortly(work: () => void): void {
    setTimeout(work, 25);
  }

  everything(): Row[] {
    return [this.members, this.branches, this.books, this.loans].flatMap((table) => table.where());
  }
}
