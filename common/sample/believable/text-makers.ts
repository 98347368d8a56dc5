import type { Faker } from "@faker-js/faker";
import { wordsOf } from "../../contract/words.js";
import type { SeededRandom } from "../seeded-random.js";
import { seededFaker } from "./faker.js";
import { momentAt } from "./moments.js";
import type { Place } from "./place.js";

export type Maker = (random: SeededRandom, place: Place) => string;

const digits = "0123456789";
const lowerCase = "abcdefghijklmnopqrstuvwxyz";
export const alphabets = { digits, lowerCase, upperCase: lowerCase.toUpperCase() };

export const slugOf = (text: string): string => wordsOf(text).join("-").toLowerCase();

export const fake =
  (make: (faker: Faker) => string): Maker =>
  (random) =>
    make(seededFaker(random.below(2 ** 31)));

export const oneOf =
  (...choices: string[]): Maker =>
  (random) =>
    random.pick(choices) ?? "";

export const characters =
  (alphabet: string, length: number) =>
  (random: SeededRandom): string =>
    Array.from({ length }, () => alphabet.charAt(random.below(alphabet.length))).join("");

export const hex = (length: number): Maker => characters(`${digits}abcdef`, length);

/** A template whose gaps are filled by makers. */
export const text =
  (parts: TemplateStringsArray, ...makers: Maker[]): Maker =>
  (random, place) =>
    parts.map((part, index) => part + (makers[index]?.(random, place) ?? "")).join("");

export const between =
  (low: number, high: number): Maker =>
  (random) =>
    String(low + random.below(high - low + 1));

const ofPerson =
  (write: (first: string, last: string, number: number) => string): Maker =>
  (_, { holderSeed }) => {
    const { person } = seededFaker(holderSeed);
    return write(person.firstName(), person.lastName(), 10 + (holderSeed % 90));
  };
export const firstName = ofPerson((first) => first);
export const lastName = ofPerson((_, last) => last);
export const fullName = ofPerson((first, last) => `${first} ${last}`);
export const username = ofPerson((first, last, number) => `${slugOf(first + last).replaceAll("-", "")}${number}`);

/** The library's list of all nouns has some that nobody wants in a demo. */
export const word = fake(({ food }) => slugOf(wordsOf(food.ingredient()).at(-1) ?? ""));
export const slug = text`${fake(({ color }) => slugOf(color.human()))}-${word}`;
export const label: Maker = (random, place) =>
  slug(random, place)
    .replaceAll("-", " ")
    .replace(/\b\w/g, (letter) => letter.toUpperCase());
export const headline = fake(({ company }) => company.catchPhrase());
export const sentence = fake(
  ({ company }) =>
    `${company.catchPhrase()} to ${company.buzzVerb()} ${company.buzzAdjective()} ${company.buzzNoun()}.`,
);

// Nothing here may reach anyone: RFC 2606 reserves the domains, RFC 5737 and 3849 the addresses, RFC 7042 the MACs,
// and the North American plan keeps 555-0100 to 555-0199 for fiction.
export const domain = oneOf("example.com", "example.org", "example.net");
export const hostname = text`${word}.${domain}`;
export const email = text`${ofPerson((first, last) => `${slugOf(first)}.${slugOf(last)}`)}@${domain}`;
export const url = text`https://${domain}/${slug}`;
export const imageUrl = text`https://${domain}/images/${hex(8)}.png`;
export const network = oneOf("192.0.2", "198.51.100", "203.0.113");
export const ipv4 = text`${network}.${between(1, 254)}`;
export const ipv6 = text`2001:db8::${between(1, 9999)}`;
export const mac = text`00:00:5e:00:53:${hex(2)}`;
export const localPhone = text`${oneOf("202", "212", "312", "415", "617", "702")}5550${between(100, 199)}`;
export const phone = text`+1${localPhone}`;

export const uuid = text`${hex(8)}-${hex(4)}-4${hex(3)}-${characters("89ab", 1)}${hex(3)}-${hex(12)}`;
export const dateTime: Maker = (random, place) =>
  new Date(momentAt(place, random) * 1000).toISOString().replace(".000", "");
export const date: Maker = (random, place) => dateTime(random, place).slice(0, 10);
export const time: Maker = (random, place) => dateTime(random, place).slice(11);
export const decimal = text`${between(5, 499)}.${characters(digits, 2)}`;
