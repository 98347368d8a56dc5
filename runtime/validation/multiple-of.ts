import { isNumeric } from "../base/exact-json.js";
import { type Check, failure } from "./check.js";

export function multipleOfCheck(divisor: number): Check {
  const isMultiple = multipleTest(divisor);
  return (value, place) =>
    !isNumeric(value) || (Number.isFinite(Number(value)) && isMultiple(value))
      ? undefined
      : failure(place, "multipleOf", `must be multiple of ${divisor}`);
}

/** Divides the decimals that the numbers are written as. In binary, 0.07 is no multiple of 0.01. */
function multipleTest(divisor: number): (value: number | bigint) => boolean {
  if (divisor === 0) return () => true;
  const step = decimalOf(divisor);
  const scale = Number(`1e${Math.max(0, -step.exponent)}`);
  const scaledStep = Math.round(divisor * scale);
  const isSmall = scale <= 1e15 && Math.abs(scaledStep) < 1e15;
  const divides = ({ digits, exponent }: Decimal): boolean => {
    const shift = 10n ** BigInt(Math.abs(exponent - step.exponent));
    return (exponent >= step.exponent ? (digits * shift) % step.digits : digits % (step.digits * shift)) === 0n;
  };
  return (value) => {
    if (typeof value === "bigint") return divides({ digits: value, exponent: 0 });
    // A double holds every decimal of up to 15 digits, so these need no BigInt.
    const scaled = Math.round(value * scale);
    if (isSmall && Math.abs(scaled) < 1e15) return scaled / scale === value && scaled % scaledStep === 0;
    // 2 ** 60 is held exactly, but printed rounded.
    if (Number.isSafeInteger(divisor) && value % divisor === 0) return true;
    return divides(decimalOf(value));
  };
}

/** The number is `digits` times ten to the `exponent`. */
interface Decimal {
  digits: bigint;
  exponent: number;
}

function decimalOf(number: number): Decimal {
  const [mantissa = "", power = ""] = number.toExponential().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}
