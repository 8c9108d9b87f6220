import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseLifeData } from "../../src/formats/index.js";
import { fit } from "../../src/index.js";
import { bathtub } from "../run-command.js";

/** Lines are written with " / " between them. */
const file = (text) => text.replaceAll(" / ", "\n");
function rowsOf(content, options) {
  const { lower, upper, count } = parseLifeData(
    typeof content === "string" ? file(content) : content,
    options,
  );
  return Array.from(
    lower,
    (from, i) => `${count[i]}×${from === upper[i] ? from : `(${from},${upper[i]})`}`,
  ).join(" ");
}
const CLEAN = "1×12.5 1×(1300,Infinity)";

describe("reads as the clean file", () => {
  test.each([
    "time,status / 12.5,F / 1300,S",
    "TIME , Status / 12.5 , failed / 1300 , SUSPENDED / ",
    "hours,status / 12.5,1 / 1300,0",
    "hours,censored / 12.5,0 / 1300,1",
    "hours,Right-censored? / 12.5,no / 1300,yes",
    "hours,censored / 12.5,F / 1300,T",
    "hours,isFailed / 12.5,TRUE / 1300,FALSE",
    "hours,status (0 = failed) / 12.5,0 / 1300,1",
    "hours,failed,censored / 12.5,1,0 / 1300,0,1",
    'id,Time to failure [h],temperature,remark,F or S / 7,12.5,80,"bent, then\ncracked",F / 8,1300,90,,S',
    "date,failure time,status / 2024-01-02,12.5,F / 2024-02-03,1300,S",
    "Zeit;Status / 12,5;F / 1.300;S",
    "sep=; / time;status / 12,5;F / 1 300;S",
    'time,status / "12,5",F / 1300,S',
    'time,status / 12.5,F / "1,300",S',
    "Pump life data / Units tested,2 /  / time,status / ,, / 12.5,F /  / 1300,S",
    "Failure times; plant 3 / time\tstatus / h\t- / 12.5\tF / time\tstatus / 1.3e3\tS",
    "# exported 2024 / time,status / 12.5,F / # checked / 1300,S",
    "# time,status / 12.5,F / 1300,S",
    "unit,time,status / #1,12.5,F / #2,1300,S / Total,1312.5,",
    "12.5,F / 1300,S",
    "Durée;État / 12,5;Défaillance / 1300;Censuré",
    "time,censored (1 = yes) / 12.5,0 / 1300,1",
    "time,still running / 12.5,no / 1300,yes",
    "time,status / 12.5,NOK / 1300,OK /  / Source: the plant's log",
    "time,status\r\n12.5,F\r\n1300,S\r\n\x1a",
    "time,status,state / 12.5,F,TX / 1300,S,NY",
    "Life test, north bench, spring, second run, by hours / time,status / 12.5,F / 1300,S",
    "time,status,weight / 12.5,F,3.2 / 1300,S,4",
    "time   status /   12.5   F / 1300   S",
    "\tMiles\tMode\t\tEvent / \t12.5\tMode1\t\tFailure / \t1300\tCensored\tCensored",
    ",lower,upper / 0,12.5,12.5 / 1,1300,",
    "left,right / 12.5,12.5 / 1300,Inf",
    "lower,upper,status / 12.5,12.5,F / 1300,1300,S",
  ])("%j", (text) => expect(rowsOf(text)).toBe(CLEAN));

  test("in any encoding and with any line ends", () => {
    const text = "Durée (h);état\r\n12,5;F\r1300;S";
    const wide = Buffer.from(`\uFEFF${text}`, "utf16le");
    for (const bytes of [Buffer.from(text), Buffer.from(text, "latin1"), wide, Buffer.from(wide).swap16()]) {
      expect(rowsOf(bytes)).toBe(CLEAN);
    }
  });
});

test.each([
  ["Megacycles / 17.88 / 33", "1×17.88 1×33"],
  ["Lebensdauer / 17,88 / 33", "1×17.88 1×33"],
  ["time,wheel / 5,left / 6,right", "1×5 1×6"],
  ["17.88 / 33", "1×17.88 1×33"],
  ["Failure times / Hours / 1 200 / 2 400", "1×1200 1×2400"],
  ["lower,upper,count / ,186,5 / 186,606,16 / 606,NA,73", "5×(0,186) 16×(186,606) 73×(606,Infinity)"],
  ["Hours\tEvent\tCount / 450.000\tFail\t1.000 / 460.000\tCensored\t2.000", "1×450 2×(460,Infinity)"],
  ["time,type,qty / 5,left censored,2 / 9,exact,1", "2×(0,5) 1×9"],
  ['"time" "status" / "1" 5 1 / "2" 6 0 / "3" 7 1', "1×5 1×(6,Infinity) 1×7"],
])("reads %j", (text, rows) => expect(rowsOf(text)).toBe(rows));

describe("an ambiguous file is refused with the flag that settles it", () => {
  test.each([
    ["time,cens / 12.5,1 / 1300,0", /line 2.*--failed/, { failed: [1] }],
    ["time,flag / 12.5,0 / 1300,1", /line 2.*--failed/, { failed: ["0"] }],
    ["time,status / 12.5,2 / 1300,1", /line 2.*"2".*--failed/, { failed: ["2"] }],
    ["time,mode / 12.5,wear / 1300,censored", /"wear".*--failed/, { failed: ["Wear"] }],
    ["time,status,censored / 12.5,1,1 / 1300,0,0", /line 2.*disagree.*--status/, { status: "status" }],
    ["hours,cycles,status / 12.5,4,F / 1300,9,S", /--time/, { time: "Hours" }],
    ["time,status,cycle count / 12.5,F,70 / 1300,S,90", /--count none/, { count: "none" }],
    ["time,status,units / 12.5,F,1 / 1300,S,1", /--count/, { count: "units" }],
    ["a,b / 12.5,12.5 / 1300,", /--lower and --upper/, { lower: "a", upper: 2 }],
    ["12.5,1 / 1300,0", /--time/, { time: 1, status: 2, failed: [1] }],
    ["1,2 / time,status / 12.5,F / 1300,S", /--skip 1/, { skip: 1 }],
  ])("%j", (text, message, options) => {
    expect(() => rowsOf(text)).toThrow(message);
    expect(rowsOf(text, options)).toBe(CLEAN);
  });

  test.each(["time;status / 450;F / 1.300;F", "time\tstatus / 450\tF / 1,300\tF"])("%j", (text) => {
    expect(() => rowsOf(text)).toThrow(/line 3.*--decimal/);
    expect(["point", "comma"].map((decimal) => rowsOf(text, { decimal })).sort()).toEqual([
      "1×450 1×1.3",
      "1×450 1×1300",
    ]);
  });

  test("a lone column with commas and no header", () => {
    expect(() => rowsOf("17,88 / 28,92")).toThrow(/--delimiter none/);
    expect(rowsOf("17,88 / 28,92", { delimiter: "none" })).toBe("1×17.88 1×28.92");
  });
});

describe("no row is dropped unseen", () => {
  test.each([
    ["time,status / 5,F / ,F / 7,S", /line 3: "time" must be/],
    ["time,status / 5,F / #N/A,F", /line 3: "time" must be/],
    ['time,note / 5,"two\nlines" / -7,x', /line 4: "time" must be/],
    ["time,status / 5,F / 6,", /line 3: the status .* is missing/],
    ["time,status / 5,5,F", /line 2: this row has more cells/],
    ['time,note / 5,"open / 6,x', /line 2: a quotation mark/],
    ["time,count / 5,1.5", /line 2: "count" must be a whole/],
    ["time;status / 5,5;F / 6.25;F", /line 3: .*decimal comma/],
    ["lower,upper / 9,5", /line 2: the lower bound 9 is above/],
    ["5 / 6 / oops / 7", /line 3: "oops" stands below rows of numbers/],
    ["time,status", /no rows/],
    ["", /no rows/],
  ])("%j", (text, message) => expect(() => rowsOf(text)).toThrow(message));

  test("lines that are not data are listed", () => {
    const { notes } = parseLifeData(file("Pumps / id,time / a,5 / # spare / b,6 / Total,11"));
    expect(notes.join()).toMatch(/line 1 \(above the header.*line 4 \(a comment.*line 6 \(a summary/);
  });
});

test("the command says how it read the file, and what it counted", () => {
  const { stdout } = bathtub(["fit", "a.csv"], {
    "a.csv": file("site,hours,censored / x,5,0 / x,9,0 / y,12,1"),
  });
  expect(stdout).toMatch(/Failures +2\nSurvivors +1/);
  expect(stdout).toMatch(/site +not used\nhours +age\ncensored +status: "0" = failure; "1" = survivor/);
});

test("a long file with quoted line breaks keeps every row, and its line numbers", () => {
  const text = `time,note\n${Array.from({ length: 20_000 }, (_, i) => `${i + 1},"a ""b""\n${"c".repeat(i % 7)}"\n`).join("")}`;
  expect(parseLifeData(text).lower.every((time, i) => time === i + 1)).toBe(true);
  expect(() => parseLifeData(`${text}oops,x\n`)).toThrow(/line 40002:/);
});

test.each([
  ["time,result / 12.5,seized / 1300,removed", { failed: ["seized"] }],
  ["time,mode / 12.5,wear / 1300,", { failed: ["wear"] }],
])("survivors in %j are asked about, not counted as failures", (text, answer) => {
  expect(() => rowsOf(text)).toThrow(/--failed/);
  expect(rowsOf(text, answer)).toBe(CLEAN);
});

test("a blank status is not the number 0", () => {
  const text = "hours,code / 5,0.0 / 7,1 / 9,";
  expect(rowsOf(text, { status: "code", failed: [0] })).toBe("1×5 1×(7,Infinity) 1×(9,Infinity)");
  expect(rowsOf(text, { status: "code", failed: [" 1"] })).toBe("1×(5,Infinity) 1×7 1×(9,Infinity)");
  expect(() => rowsOf("hours,status / 5,1 / 7,0", { failed: ["1", ""] })).toThrow(/"" is not in the column/);
});

test("a status code such as 0B1 is not the number 1", () => {
  const text = "hours,code / 5,0B1 / 7,1 / 9,0x1";
  expect(rowsOf(text, { status: "code", failed: ["0B1"] })).toBe("1×5 1×(7,Infinity) 1×(9,Infinity)");
});

test("a last inspection is a bound, and is not passed over", () => {
  const text = "Last Inspected,State F or S,State End Time / 5,F,10 / 35,S,35";
  expect(() => rowsOf(text)).toThrow(/--lower and --upper/);
  expect(rowsOf(text, { upper: "State End Time" })).toBe("1×(5,10) 1×(35,Infinity)");
});

test("a number is read to the same double as the language reads it", () => {
  const digits = fc.stringMatching(/^[0-9]{1,10}$/);
  fc.assert(
    fc.property(digits, digits, (whole, fraction) => {
      const read = (mark, decimal) =>
        parseLifeData(`time;status\n${whole}${mark}${fraction};F`, { decimal }).lower[0];
      expect([read(".", "point"), read(",", "comma")]).toEqual(Array(2).fill(Number(`${whole}.${fraction}`)));
    }),
    { seed: 1 },
  );
});

test("with --csv, the reading of the columns and the counts go to stderr", () => {
  const { stderr } = bathtub(["fit", "examples/pump-failures.csv", "--csv"]);
  expect(stderr).toMatch(/= survivor.*Failures: 22\. Survivors: 18\./);
});

test.each(["NaN,failed", "#DIV/0!,running", "about 5,S", "n/a,F"])(
  "a garbled first row %j is refused, and taken for no header or row of units",
  (row) => {
    expect(() => rowsOf(`hours,status / ${row} / 12.5,F / 1300,S`)).toThrow(/line 2: "hours" must be/);
  },
);

const notesOf = (text, options) => parseLifeData(file(text), options).notes.join(" ");

describe("a summary is no unit", () => {
  const PUMPS = "pump,hours / P1,100 / P2,250 / P3,700";
  const UNITS = "1×100 1×250 1×700";

  test.each([
    "MTBF,350",
    "MTTF (h):,350",
    "Mean time between failures,350",
    "Average life,350",
    "Total hours,1050 / Number of failures,3 / MTBF,350",
    "Min,100 / Max,700 / Median,250 / Std. Dev.,312.2 / Count,3",
    "Gesamt,1050 / Mittelwert,350",
    "Moyenne,350 / Printed by the plant office / Not to be copied",
    "Beta,1.4 / Eta,386",
    "All three pumps,1050",
    "MTBF: 350 h",
    "Summary / MTBF,350 / Failure rate,0.00286 / Availability,0.99",
    "Total,1050 / Pumps,3",
    "Weibull shape,1.4 / Characteristic life,386",
    "Fleet,1050",
    ",1050",
    ",1050 / ,350",
  ])("%j below the data", (foot) => {
    expect(rowsOf(`${PUMPS} / ${foot}`)).toBe(UNITS);
    expect(notesOf(`${PUMPS} / ${foot}`)).toMatch(/line 5 \(a summary/);
  });

  test.each([
    "pump,hours / Total,1050 / P1,100 / P2,250 / P3,700",
    "pump,hours / P1,100 / P2,250 / Subtotal,350 / P3,700 / Subtotal,700 / Grand Total,1050",
    "site,pump,hours / north,P1,100 / north,P2,250 / north Total,,350 / south,P3,700",
    "site,pump,hours / north,P1,100 / north,P2,250 / south,P3,700 / ,Average,350",
    "pump,hours / P1,100 / P2,250 / Total,350 / P3,700 / Total,700",
    "hours,pump / 100,P1 / 250,P2 / 700,P3 / 350,MTBF",
    "pump,hours,status / P1,100,F / P2,250,F / P3,700,F / Total,1050, / MTBF,350,",
  ])("in %j", (text) => expect(rowsOf(text)).toBe(UNITS));

  test.each([
    "load,hours / average,100 / high,250 / average,700",
    "hours,load / 100,low / 250,high / 700,max",
    "name,hours,status / Tom,100,F / Ann,250,F / Max,700,F",
    "damage,hours / leak,100 / crack,250 / total loss,700",
    "name,hours,failed / Tom,100,1 / Ann,250,1 / Max,700,1",
    "unit,hours / Gamma,100 / Alpha,250 / Beta,700",
    "pump,hours,mode,remark / P1,100,leak, / P2,250,wear, / P3,700,scale,",
    "pump,hours,damage / P1,100,partial / P2,250,partial / P3,700,total",
    "pump,hours,metric / P1,100,MTBF / P2,250,MTBF / P3,700,MTBF",
    "customer,hours,status / Shell,100,F / BP,250,F / Total,700,F",
  ])("but the last row of %j is one", (text) => expect(rowsOf(text)).toBe(UNITS));

  test.each([
    "pump,hours,load / P1,100,low / P2,250,mean / P3,700,high",
    "site,hours / Oise,100 / Somme,250 / Aisne,700",
    "Teil,Stunden / Welle,100 / Gesamtanlage,250 / Lager,700",
    "load,hours,tag / low,100,T1 / high,250,T2 / max,700,spare",
    "load,hours / low,100 / max,250 / max,700",
    "load,tag,hours / low,T1,100 / max,T2,250 / average,T3,700",
    "customer,hours / Total,100 / Shell,250 / BP,700",
  ])("and so is every row of %j", (text) => expect(rowsOf(text)).toBe(UNITS));

  test.each([
    "north,MTBF,350",
    ",MTBF,350",
    "north,Sub-total,350",
    "Median,,350",
    "Std. Dev.,,350",
    ",Avg,350",
  ])("%j is passed over in the middle of a long file, as in a short one", (summary) => {
    for (const length of [6, 100]) {
      const ages = Array.from({ length }, (_, i) => 1000 + i * i);
      const rows = ages.map((age, i) => `north,P${i},${age}`).toSpliced(3, 0, summary);
      const { lower, notes } = parseLifeData(["site,pump,hours", ...rows].join("\n"));
      expect([...lower]).toEqual(ages);
      expect(notes.join()).toMatch(/line 5 \(a summary/);
    }
  });

  test("a kind of unit stays although its row has a gap", () => {
    const text = "load,hours,tag / low,1,T1 / average,20,T2 / high,300,T3 / low,4000,T4 / average,7,";
    expect(rowsOf(text)).toBe("1×1 1×20 1×300 1×4000 1×7");
  });

  test("a mean of many digits needs no label", () => {
    expect(rowsOf("pump,hours / P1,1234 / P2,2500 / P3,980 / Fleet,1571.3")).toBe("1×1234 1×2500 1×980");
  });

  test.each(["hours / 100 / 250 / 700 / 1050", `${PUMPS} / Pumps,1050.9`, `${PUMPS} / Spare,350`])(
    "%j gets a note",
    (text) => {
      expect(parseLifeData(file(text)).lower).toHaveLength(4);
      expect(notesOf(text)).toMatch(/Line 5 was read as a unit/);
    },
  );

  test("a kind of unit that is called average stays, whatever its age", () => {
    const text = "load,hours / average,100 / high,300 / average,200 / low,900";
    expect(rowsOf(text)).toBe("1×100 1×300 1×200 1×900");
  });

  test("no unit is lost whose age happens to be a sum or a mean", () => {
    const ages = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(ages, fc.constantFrom("P#", "#", "pump", ""), (ages, name) => {
        const rows = ages.map((age, i) => `${name.replace("#", i)},${age}`);
        expect([...parseLifeData(["id,hours", ...rows].join("\n")).lower]).toEqual(ages);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test("nor one whose remark has a word of a summary", () => {
    const remark = fc.constantFrom("leak", "all seals gone", "total loss", "over max temp", "");
    const units = fc.array(fc.tuple(fc.integer({ min: 1, max: 6 }), remark), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(units, (units) => {
        const { lower } = parseLifeData(["hours,remark", ...units].join("\n"));
        expect([...lower]).toEqual(units.map(([age]) => age));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

test.each([
  "Hours Event / 12.5\tFailure / 1300\tCensored",
  "Operating hours Event Count / 12.5\tF\t1 / 1300\tS\t1",
  "Time (h) Status / 12.5\tF / 1300\tS",
  "Pump  Run time  Status / a\t12.5\tF / b\t1300\tS",
  "Pump Hours\tStatus / a\t12.5\tF / b\t1300\tS",
  "hours,status / 12.5\t1 / 1300\t0",
  "hours,status / 12,5;1 / 1300;0",
  "hours;status / 12.5,F / 1300,S",
  "hours status / 12.5,1 / 1300,0",
  "run time\tstatus / 12.5 F / 1300 S",
  "pump no.   run time   cost   status / 1 12.5 40 F / 2 1300 50 S",
])("the header of %j is split otherwise than its rows", (text) => expect(rowsOf(text)).toBe(CLEAN));

test("a header is not split where that would be a guess", () => {
  expect(rowsOf("Hours failed / 17,1 / 28,92")).toBe("1×17.1 1×28.92");
  expect(rowsOf("hours status / 17,1 / 28,0")).toBe("1×17 1×(28,Infinity)");
  expect(() => rowsOf("run time,status / 5,5,F")).toThrow(/more cells/);
  expect(() => rowsOf("Pump hours / 1234\t3 / 2500\t2")).toThrow(/give each column a heading/);
});

test.each([
  'note, hours, status /  "bent, then ""cracked""", 12.5, "F" / x, "1,300" , S',
  'hours; note; status / "12,5"; "a; \n""b"""; F / 1300;\t"c; d";\u00a0"S" ',
  "hours,status / １２．５,F / １３００,S",
])("spaces before quotes, and wide digits, in %j", (text) => expect(rowsOf(text)).toBe(CLEAN));

describe("survivors in a file without a status", () => {
  test.each([
    ["failure date", "2021-01-04", ""],
    ["Date of failure", "04/01/2021", "n/a"],
    ["end date", "2021-01-04", ""],
    ["failed", "4-Jan-2021", "-"],
    ["FailedOn", "44200", ""],
    ["removal date", "2021-01-04 10:30", "9999-12-31"],
    ["Ausfalldatum", "04.01.2021", "00.00.0000"],
    ["failure time", "2021-01-04T10:30", "NaT"],
    ["failure date", "2021-01-04", "still running"],
  ])("have no %s", (heading, date, none) => {
    const text = `pump,${heading},hours / a,${date},12.5 / b,${none},1300`;
    expect(rowsOf(text)).toBe(CLEAN);
    expect(notesOf(text)).toMatch(/one without as a survivor/);
    expect(rowsOf(text, { status: "none" })).toBe("1×12.5 1×1300");
  });

  test("a status counts for more than a missing date", () => {
    expect(rowsOf("failure date,hours,status / ,12.5,F / 2021-01-04,1300,S")).toBe(CLEAN);
  });

  test.each([
    ["reason for removal", "seal leak", "planned overhaul"],
    ["reason", "unscheduled", "scheduled"],
    ["work order", "CM", "PM"],
    ["comment", "leak", "removed for scheduled maintenance"],
    ["maintenance type", "Corrective", "Preventive"],
    ["cause", "bearing", "removed for upgrade"],
    ["remarks", "failed in a planned test", "no fault found"],
  ])("are asked about where the %s is no failure", (heading, failure, other) => {
    const text = `hours,${heading} / 12.5,${failure} / 1300,${other}`;
    expect(() => rowsOf(text)).toThrow(/line 3: .* no failure; give --status/);
    expect(rowsOf(text, { status: heading, failed: [failure] })).toBe(CLEAN);
    expect(rowsOf(text, { status: "none" })).toBe("1×12.5 1×1300");
  });

  test("a planned removal is asked about although it has a date", () => {
    const text = "hours,removed,reason / 5,2021-01-04,leak / 6,2021-02-04,planned / 7,,";
    expect(() => rowsOf(text)).toThrow(/line 3: "planned"/);
  });

  test.each([
    ["hours,remarks / 5,leak / 6,seized soon after overhaul", /line 3 has "seized/],
    ["hours,fault code / 5,E17 / 6,", /line 3 has nothing in "fault code"/],
    ["hours,reason for removal / 5,leak / 6,plant shutdown", /a reason that is no failure/],
    ["hours,shift / 5,AM / 6,PM", /line 3 has "PM"/],
    ["hours,condition when fitted / 5,new / 6,overhauled", /line 3 has "overhauled"/],
    ["hours,cause / 5,leak / 6,lack of preventive maintenance", /line 3 has "lack/],
    ["hours,corrective action / 5,new seal / 6,upgraded seal", /line 3 has "upgraded/],
    ["hours,fault code / 5,ERR-12 / 6,", /line 3 has nothing/],
    ["hours,failure date / 5,2021-01-04 / 6,?", /line 3 has nothing/],
    ["hours,warranty end / 5,2021-01-04 / 6,", /line 3 has nothing/],
    ["time to failure,failure date / 5,2021-01-04 / 6,", /line 3 has nothing/],
    ["hours,failure date,failure mode / 5,2021-01-04,leak / 6,,crack", /line 3 has nothing/],
    ["hours,failure date,replaced on / 5,2021-01-04,2021-01-09 / 6,2021-02-04,", /line 3 has nothing/],
    ["hours,failure date / 5,2021-01-04 0800 / 6,2021-01-05 1900", /^$/],
    ["hours,cause / 5,leak / 6,suspended solids", /^$/],
    ["hours,work order / 5,9:00 AM / 6,3:00 PM", /^$/],
    ['hours,note / 5,"seal, replacement: {new}" / 6,cracked', /^$/],
    ["hours,detected by / 5,alarm / 6,scheduled inspection", /^$/],
    ["hours,reason / 5,unplanned stop / 6,seal leak", /^$/],
  ])("a weaker sign, as in %j, gets a note at most", (text, note) => {
    expect(rowsOf(text)).toBe("1×5 1×6");
    expect(notesOf(text)).toMatch(note);
  });
});

describe("numbers that are no ages", () => {
  test.each(["year", "Year of failure", "Baujahr"])("calendar years under %j are refused", (heading) => {
    const text = `pump,${heading},status / a,2019,F / b,2021,S`;
    expect(() => rowsOf(text)).toThrow(/calendar years.*--time/);
    expect(notesOf(text, { time: heading })).toMatch(/calendar years/);
  });

  test.each([
    ["installed,status / 2019,F / 2021,S", /calendar years/],
    ["from,to / 2015,2019 / 2016,", /calendar years/],
    ["failure date / 44200 / 44310", /a spreadsheet's dates/],
    ["day,status / 20210104,F / 20210301,S", /dates/],
    ["time,status / 1609459200,F / 1612137600,S", /timestamps/],
    ["order,Downtime (h),cost / 1001,12,400 / 1002,4,300", /times to repair/],
    ["Time to repair / 12 / 4", /times to repair/],
    ["outageDuration / 12 / 4", /times to repair/],
    ["cumulative hours / 120 / 400", /differences/],
    ["Hours to fix / 12 / 4", /times to repair/],
    ["entry,time,status / 0,50,F / 40,90,S", /only watched from that age/],
    ["pump,cost / a,400 / b,300", /names no time/],
    ["hours,status / 2019,F / 2021,S", /^$/],
    ["years,status / 12,F / 21,S", /^$/],
    ["hours since repair / 120 / 400", /^$/],
    ["miles to repair / 120 / 400", /^$/],
    ["hours in first year / 1950 / 2050", /read as ages/],
  ])("the notes on %j", (text, note) => expect(notesOf(text)).toMatch(note));

  test("a column of ages is preferred to years and to downtime", () => {
    expect(rowsOf("year,downtime (h),hours,status / 2019,4,12.5,F / 2020,8,1300,S")).toBe(CLEAN);
  });

  test("a fit of times to repair is printed as a repair", () => {
    const { stdout } = bathtub(["fit", "a.csv"], { "a.csv": file("Downtime (h) / 12 / 4 / 30") });
    expect(stdout).toMatch(/For a model +repair: \{/);
  });
});

describe("what is no life data is called by its name", () => {
  test.each([
    "bridge.yaml",
    "wear-chain.yaml",
    "fyffe.yaml",
    "bearing-replacement.yaml",
    "tank-overflow.xml",
  ])("%s", (name) =>
    expect(() => parseLifeData(readFileSync(`examples/${name}`))).toThrow(/this is a model/),
  );

  const model = { name: "one", components: { a: { reliability: 0.9 } }, system: "a" };
  test.each([
    [() => parseLifeData(JSON.stringify(model)), /this is a model/],
    [() => parseLifeData(JSON.stringify(model, null, "\t")), /this is a model/],
    [() => parseLifeData("PK\x03\x04\0\0"), /workbook.*bytes/],
    [() => parseLifeData([5, 7]), /text or bytes/],
    [() => fit(model), /this is a model/],
    [() => fit([1, 2, 3]), /\{ failures: /],
    [() => fit(Float64Array.of(1, 2, 3)), /\{ failures: /],
    [() => fit("hours\n5\n7"), /parseLifeData/],
  ])("%s", (call, message) => expect(call).toThrow(message));
});

test("typed arrays from another realm are taken", () => {
  const foreign = (type, values) => runInNewContext(`${type}.from(values)`, { values: [...values] });
  expect(rowsOf(foreign("Uint8Array", Buffer.from("hours,status\n12.5,F\n1300,S")))).toBe(CLEAN);
  const data = { failures: foreign("Float64Array", [1, 2, 6]), survivors: foreign("Int32Array", [3]) };
  expect(fit(data, { distribution: "exponential" }).meanLife).toBeCloseTo(4, 5);
});
