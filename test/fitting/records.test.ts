// Records as maintenance systems and spreadsheets give them.
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { livesOf, read } from "./lives.js";

const AS_OF = { asOf: "2021-01-01" };

afterEach(() => vi.unstubAllEnvs());

describe("dates", () => {
  test.each([
    ["2020-01-15", "2020-03-01"],
    ["2020/1/15", "2020.03.01"],
    ["15.01.2020", "1.3.2020"],
    ["1/15/20", "3/1/20"],
    ["15-Jan-2020", "01-MAR-20"],
    ['"Wednesday, January 15th, 2020"', "1 March 2020"],
    ["15 janv. 2020", "1. März 2020"],
    ["15JAN2020:00:00:00", "01MAR2020:00:00:00"],
    ["20200115", "20200301"],
    ["43845", "43891"],
    ["1/15/2020 12:00 AM", "2/29/2020 24:00:00"],
    ["15-JAN-20 02.30.00.000000 PM", "2020-03-01T14:30:00.000Z"],
    ["2020-01-15T01:00:00+01:00", "2020-02-29 20:30-03:30"],
  ])("from %s to %s", (start, end) => {
    expect(read(`pump,Install date,Failure date / P1,${start},${end}`)).toMatchObject({ timeUnit: "days" });
    expect(livesOf(`pump,Install date,Failure date / P1,${start},${end} / P2,${start},`, AS_OF)).toMatch(
      /^46 35[12](\.\d+)?\+$/,
    );
  });

  test.each(["", "-", "n/a", "NULL", "00.00.0000", "00000000", "9999-12-31", "1/0/1900", "In service"])(
    "%j is no end",
    (none) =>
      expect(livesOf(`installed;failed / 2020-01-01;2020-01-11 / 2020-01-01;${none}`, AS_OF)).toBe("10 366+"),
  );

  test.each(["UTC", "America/New_York", "Europe/Berlin", "Australia/Lord_Howe", "Pacific/Apia"])(
    "ages are those of the calendar, with the machine in %s",
    (zone) => {
      vi.stubEnv("TZ", zone);
      const changes =
        "2021-03-13 02:30,2021-03-14 02:30 / 2021-03-28 02:30,2021-10-31 02:30 / 2011-12-29,2011-12-31";
      expect(livesOf(`installed,failed / ${changes}`)).toBe("1 217 2");
      const minutes = fc.integer({ min: 1, max: 1e7 });
      const iso = (minute) => new Date(6e4 * minute).toISOString().slice(0, 16);
      const property = fc.property(minutes, minutes, (start, age) => {
        const text = `installed,failed / ${iso(2e7 + start)},${iso(2e7 + start + age)}`;
        expect(read(text).lower[0]).toBe(age / 1440);
      });
      fc.assert(property, { seed: 1, numRuns: 30 });
    },
  );

  test("any column of the file settles the order", () => {
    const text = (printed) => `installed,failed,printed / 01/02/2020,03/02/2020,${printed}`;
    expect([livesOf(text("13/01/2021")), livesOf(text("01/13/2021"))]).toEqual(["2", "60"]);
  });
});

test.each([
  // Starts and ends
  [
    "tag,start,end,status / A,2020-01-01,2020-01-11,Failed / B,2020-01-01,2020-02-01,In service",
    {},
    "10 31+",
  ],
  [
    "tag,installed,removed,failed / A,2020-01-01,2020-01-11,x / B,2020-01-01,2020-02-01, / C,2020-01-01,,",
    AS_OF,
    "10 31+ 366+",
  ],
  [
    "tag,fitted,failed,removed / A,2020-01-01,2020-01-11,2020-01-15 / B,2020-01-01,,2020-02-01 / C,2020-01-01,,",
    AS_OF,
    "10 31+ 366+",
  ],
  [
    "tag,installed,failed,last seen / A,2020-01-01,2020-01-11,2020-02-01 / B,2020-01-01,,2020-02-01",
    {},
    "10 31+",
  ],
  [
    "As of 1 Jan 2021 / Pumpe;Einbaudatum;Ausfalldatum / A;15.01.2020;25.01.2020 / B;01.01.2020;",
    {},
    "10 366+",
  ],
  [
    "tag,installed,failed,failure mode,cost / A,2020-01-01,2020-01-11,seal,300 / B,2020-01-01,,,",
    AS_OF,
    "10 366+",
  ],
  ["tag,installed,failed,downtime (h) / A,2020-01-01,2020-01-11,4", {}, "10"],
  ["tag,start date,end date,days / A,2020-01-01,2020-01-11,10 / B,2020-01-01,,", AS_OF, "10 366+"],
  ["install date,install time,failure date,failure time / 2020-01-01,10:00,2020-01-02,10:00 PM", {}, "1.5"],
  ["installed,failed / 2020-01-01,2020-01-01 / 2020-01-01,2020-01-03", {}, "(0,1] 2"],
  ["tag,hours at install,hours at removal,current hours / A,0,1200, / B,1200,,3000", {}, "1200 1800+"],
  ["tag,year installed,year failed / A,2005,2019 / B,2010,", { asOf: 2023 }, "14 13+"],
  // A column of ages counts for more than dates.
  ["installed,failure date,hours / 2020-01-01,2020-01-11,55 / 2020-01-01,,70", {}, "55 70+"],
  ["installed,removed,TSN / 2020-01-01,2020-01-11,55", {}, "55"],
  ["date,time,hours / 2020-01-01,10:30,120", {}, "120"],
  ["install date,failure date,shots / 2020-01-01,2020-01-11,55 / 2020-01-01,,70", {}, "55 70+"],
  ["installed,removed,power on hours / 2020-01-01,2020-01-11,55", {}, "55"],
  // But not every number is an age.
  ["install date,failure date,x / 2020-01-01,2020-01-11,55 / 2020-01-01,,70", AS_OF, "10 366+"],
  ["Maschine,installed,removed / 7,2020-01-01,2020-01-11 / 8,2020-01-01,2020-01-21", {}, "10 20"],
  ...["hours per day", "design life (h)", "warranty months", "operating temp", "service cost", "pump"].map(
    (heading) => [`installed,removed,${heading} / 2020-01-01,2020-01-11,8`, {}, "10"],
  ),
  [
    "installed,failed,expected replacement / 2020-01-01,2020-01-11, / 2020-01-01,,2025-06-01",
    AS_OF,
    "10 366+",
  ],
  ["installed,failed,critical / 2020-01-01,2020-01-11,N / 2020-01-01,,Y", AS_OF, "10 366+"],
  ["installed,failed / 43831,2020-01-11", {}, "10"],
  [
    "installed,failed / 2020-01-01 08:00 CET,2020-01-11 20:00 CET / 2020-01-01 08:00,2020-01-01",
    {},
    "10.5 (0,1]",
  ],
  // Ages
  ["time,unit / 10,D / 20,H", {}, "10 20"],
  ["time,UoM / 10,D / 20,H", {}, "240 20"],
  ["life (hh:mm) / 12:30", {}, "12.5"],
  [
    "life / 1234 h / 50 d / 2wk / 1234:30 / 2800 hrs+ / >3000 h / <10 h",
    {},
    "1234 1200 336 1234.5 2800+ 3000+ (0,10]",
  ],
  ["days / 36 h / 2 / 2800+", {}, "1.5 2 2800+"],
  ["1234 h / 50 d", {}, "1234 1200"],
  ["life,unit / 1234,h / 50,d", {}, "1234 1200"],
  ["life;status / 1.234,5 h;F / 12,5 Std;S", {}, "1234.5 12.5+"],
  ["distance / 1000 km / 1000 mi", {}, "1000 1609.344"],
  ['hours / "1,234" / 980', {}, "1234 980"],
  ['hours,status / "1,234",F / 2500,F', {}, "1234 2500"],
  // Statuses
  ["hours,status / 10,Operating / 20,Faulty / 30,In use", {}, "10+ 20 30+"],
  ["hours,In service? / 10,Y / 20,N", {}, "10+ 20"],
  ["hours,status,in service / 10,F,Y / 20,S,Y", {}, "10 20+"],
  ["hours,in service / 10,Y / 20,Y", {}, "10+ 20+"],
  ["time to failure,in service / 10,Y / 20,Y", {}, "10 20"],
  ["hours,failed / 10,X / 20, / 30,x", {}, "10 20+ 30"],
  ["hours,failed,suspended / 10,✓, / 20,,✓", {}, "10 20+"],
  ["hours,condition,active / 10,good,Y / 20,worn,Y", {}, "10 20"],
  ["x,interval / 10,500 h / 20,1000 h", {}, "10 20"],
  ["hours,unit / 10,d / 20,h", {}, "10 20"],
  ["hours,phase / 10,operating / 20,start-up", {}, "10 20"],
  // Two columns
  ["failed,suspended / 100,150 / 200,300 / 250,", {}, "100 150+ 200 300+ 250"],
  ["unit,hours at failure,running hours / a,100, / b,,300", {}, "100 300+"],
  ["unit,time to failure,time to suspension / a,100,0 / b,0,300", {}, "100 300+"],
  ["hours,failures,suspensions / 100,2, / 200,1,5", {}, "2×100 200 5×200+"],
  ["failure time,survival probability / 100,0.9 / 200,0.5", {}, "100 200"],
  // Entry and labels
  ["entry,time,status / ,50,1 / 40,90,0", { entry: "entry" }, "50 90+@40"],
  ["installed,failed / 2020-01-01,2020-03-01 / 2020-02-11,2020-03-01", { entry: "2020-02-01" }, "60@31 19"],
  ["installed,first seen,failed / 2020-01-01,2020-02-01,2020-03-01", { entry: 2 }, "60@31"],
  ["hours,treatment / 10,0 / 20,1", { by: "treatment" }, "10:0 20:1"],
  ["hours,mode / 10,Seal / 20, / 30,seal / 40,bearing", { mode: "mode" }, "10:Seal 20+ 30:Seal 40:bearing"],
  ["hours,failed / 10,1 / 20,0", { by: "failed" }, "10:1 20+:0"],
  ["hours,failed,status / 10,1,new / 20,0,used", { by: "status" }, "10:new 20+:used"],
  ["pump,TBF / A,10 / B,7 / A,5", { recurrent: "pump" }, "10:A 7:B 15:A"],
  ["pump,date / A,2020-01-05 / A,2020-01-09", { recurrent: 1, start: "2020-01-01" }, "4:A 8:A"],
  [
    "pump,started,failed / A,2020-01-01,2020-01-05 / A,2020-01-06,2020-01-09 / A,2020-01-10,",
    { recurrent: 1, ...AS_OF },
    "4:A 8:A 366+:A",
  ],
])("%j with %j", (text, options, lives) => expect(livesOf(text, options)).toBe(lives));

const SAP_NOTIFICATIONS = [
  "Notification;Equipment;Description;Malfunct.start;Start Malfn (T);Malfunct.end;Breakdown;Breakdown dur.;Unit",
  "10001;2001;Seal leak;15.01.2020;06:00:00;16.01.2020;X;20,5;H",
  "10002;2001;Noise;20.09.2020;24:00:00;21.09.2020;;0,00;H",
  "10003;2002;Seized;01.02.2020;12:00:00;03.02.2020;X;40;H",
].join(" / ");
const SAP_EQUIPMENT = [
  "Equipment;Start-up date;Malfunct.start;Malfunct.end",
  "2001;01.01.2020;15.01.2020;16.01.2020",
  "2001;01.01.2020;01.02.2020;02.02.2020",
  "2002;01.02.2020;00.00.0000;00.00.0000",
].join(" / ");
const MAXIMO_ORDERS = [
  "WONUM,ASSETNUM,WORKTYPE,STATUS,INSTALLDATE,FAILDATE,ACTSTART,ACTFINISH",
  "1001,P-1,CM,CLOSE,1/5/20 12:00 AM,1/15/20 6:00 PM,1/16/20 8:00 AM,1/16/20 4:00 PM",
  "1002,P-2,PM,COMP,2/1/20 12:00 AM,3/1/20 12:00 PM,3/1/20 1:00 PM,3/1/20 2:00 PM",
].join(" / ");

/** Gives, one after another, the options that the refusals name both in their text and in their choices. */
function livesAfter(text, answers) {
  const options = {};
  for (const answer of answers) {
    let asked = { message: "", choices: [] };
    try {
      read(text, options);
    } catch (error) {
      asked = error;
    }
    const offered = Object.fromEntries(asked.choices.map(({ option, values }) => [option, values]));
    expect(Object.keys(offered)).toContain(Object.keys(answer)[0]);
    for (const [option, value] of Object.entries(answer)) {
      expect(asked.message).toContain(`--${option.replace("asOf", "as-of")}`);
      if (offered[option] && !/^\d{4}/.test(value))
        expect(offered[option]).toEqual(expect.arrayContaining([value].flat()));
    }
    Object.assign(options, answer);
  }
  return livesOf(text, options);
}

test.each([
  [SAP_EQUIPMENT, [{ recurrent: "Equipment" }, AS_OF], "14:2001 31:2001 335+:2002 366+:2001"],
  [SAP_EQUIPMENT, [{ recurrent: "none" }, AS_OF], "14 31 335+"],
  [
    SAP_NOTIFICATIONS,
    [{ start: "2020-01-01", end: "Malfunct.start", recurrent: "Equipment" }],
    "14.25:2001 264+:2001 31.5:2002",
  ],
  [MAXIMO_ORDERS, [{ status: "WORKTYPE" }, { failed: ["CM"] }], "10.75 29.5+"],
  ["installed,failed / 01/02/2020,03/02/2020", [{ dates: "dmy" }], "2"],
  ["installed,failed / 01/02/2020,03/02/2020", [{ dates: "mdy" }], "60"],
  [
    "tag,Manufactured,Shipped,Failure date / A,2019-01-01,2020-01-01,2020-01-11",
    [{ start: "Shipped" }],
    "10",
  ],
  [
    "installed,failed,km at fitting,km at failure / 2020-01-01,2020-01-11,5,905",
    [{ start: "km at fitting" }],
    "900",
  ],
  ["tag,start meter,end meter,odometer / A,0,1200, / B,300,,900", [{ suspended: "odometer" }], "1200 600+"],
  [
    "installed,removed,reason / 2020-01-01,2020-01-11,leak / 2020-01-01,2020-02-01,planned / 2020-01-01,,",
    [{ status: "reason", failed: ["leak"] }, AS_OF],
    "10 31+ 366+",
  ],
  ["hours,Asset status / 10,Operating / 20,Seized", [{ failed: ["Seized"] }], "10+ 20"],
  ["hours,failed / 10,✓ / 20,✗", [{ failed: ["✗"] }], "10+ 20"],
  ["hours,status / 10,x / 20,", [{ failed: ["x"] }], "10 20+"],
  ["hours,failures / 100,2 / 200,1", [{ status: "none", count: "failures" }], "2×100 200"],
  [
    "no,failures,right censored / 1,100,150 / 2,200,",
    [{ suspended: "right censored", time: "failures" }],
    "100 150+ 200",
  ],
  [
    "failed,suspended,remarks / 100,150,leak / 200,,",
    [{ suspended: "suspended", time: "failed" }],
    "100 150+ 200",
  ],
  ["Failed (h),Running (h) / 100,150", [{ suspended: "Running (h)", time: "Failed (h)" }], "100 150+"],
  [
    "installed,failed,in service / 2020-01-01,2020-01-11,Y / 2020-01-01,2020-01-21,N",
    [{ status: "none" }],
    "10 20",
  ],
  ["installed,failed,status / 2020-01-01,2020-01-11,Operating", [{ status: "status" }], "10+"],
  ["hours,cycles / 5,70", [{ time: "cycles" }], "70"],
])("the questions on %j, answered with %j", (text, answers, lives) =>
  expect(livesAfter(text, answers)).toBe(lives),
);

test("a report that was no breakdown does not end a unit's observation", () => {
  const options = { start: "2020-01-01", recurrent: "Equipment", ...AS_OF };
  expect(livesOf(SAP_NOTIFICATIONS, options)).toBe("14.25:2001 31.5:2002 366+:2001 366+:2002");
});

test("where some rows are plainly survivors, it is not suggested that all failed", () => {
  for (const text of ["hours,status / 10,Operating / 20,Removed", MAXIMO_ORDERS]) {
    expect(() => read(text)).toThrow(/^(?!.*none).*--failed/);
  }
});

test.each([
  ["installed,failed,x / 2020-01-01,2020-01-11,55", {}, /"x" holds them, give --time/, { time: "x" }, "55"],
  [
    "installed,removed,shots / 2020-01-01,2020-01-11,55",
    {},
    /--start "installed" --end "removed"/,
    { start: "installed", end: "removed" },
    "10",
  ],
  ["start,end / 100,200", {}, /--lower "start" --upper "end"/, { lower: "start", upper: "end" }, "(100,200]"],
  ["hours,Op status / 10,UP / 20,DOWN", {}, /--status.*--failed/, { status: 2, failed: ["DOWN"] }, "10+ 20"],
  ["entry,time / 0,50 / 40,90", {}, /--entry "entry"/, { entry: "entry" }, "50 90@40"],
  [
    "start,stop,event / 0,50,1 / 40,90,0",
    {},
    /--time "stop" --entry "start"/,
    { time: "stop", entry: "start" },
    "50 90+@40",
  ],
  [
    "km at install,km at failure / 40,90",
    { time: 2 },
    /--start and --end/,
    { time: undefined, start: 1, end: 2 },
    "50",
  ],
  ['hours,status / "1,234",F', {}, /thousands.*--decimal comma/, { decimal: "comma" }, "1.234"],
  [
    "pump,hours / A,1 / A,5 / B,2 / B,3 / B,7",
    {},
    /--recurrent "pump"/,
    { recurrent: "pump" },
    "1:A 5:A 2:B 3:B 7:B",
  ],
  [
    "hours,status / 5,Failed / 6,Seized",
    { failed: ["Seized"] },
    /"Failed" was read as a survivor/,
    { failed: ["Seized", "Failed"] },
    "5 6",
  ],
  [
    MAXIMO_ORDERS,
    { status: "none" },
    /--status "WORKTYPE"/,
    { status: "WORKTYPE", failed: ["CM"] },
    "10.75 29.5+",
  ],
  ["pump,date / A,2020-01-05", { recurrent: 1, start: "2020-01-01" }, /--as-of/, AS_OF, "4:A 366+:A"],
  [
    "installed,failed,hours / 2020-01-01,2020-01-11,55",
    AS_OF,
    /--start and --end/,
    { start: 1, end: 2 },
    "10",
  ],
])("the doubt on %j with %j has advice that mends the fit", (text, options, doubt, advice, lives) => {
  expect(read(text, options).doubts.join(" ")).toMatch(doubt);
  expect(livesOf(text, { ...options, ...advice })).toBe(lives);
});

test.each([
  [SAP_NOTIFICATIONS, { start: "Malfunct.start", end: "Malfunct.end", status: "none" }, /time to repair/],
  ["installed,failed / 13/01/2020,2020-05-06 / 2020-01-02,2020-07-03", {}, /swapped day and month/],
  ["installed,failed / Jan 2020,2020-03", {}, /first of its month/],
  ["installed,failed / 2020-01-01,2022-01-01", AS_OF, /end after 2021-01-01/],
  ["installed,end,status / 2020-01-01,2020-02-01,Operating", AS_OF, /not up to --as-of/],
  ["installed,failed,hours / 2020-01-01,2020-01-11, / 2020-01-01,2020-01-21,5", {}, /"hours" holds/],
  ["installed,failed / 200115,210403", {}, /If they are dates/],
  ["unit,age / days,10 / hours,20", {}, /"unit" was not used/],
  ["hours,failure date,status / 10,2020-01-11,Operating", {}, /Line 2 .* repaired/],
  ["life / 1234 h / 500", {}, /"500" in line 3 has no unit/],
  ["pump,hours / A,5 / A,9 / A,2", { recurrent: 1 }, /time between failures/],
])("%j with %j raises a doubt", (text, options, doubt) =>
  expect(read(text, options).doubts.join(" ")).toMatch(doubt),
);

test.each([
  [
    "Work Order,Asset,Start,End / 1,P1,2021-01-04 08:00,2021-01-04 12:00",
    {},
    /not clear when each life began/,
  ],
  ["installed,failed / 13/06/2020,01/07/2020 / 01/02/2020,07/28/2022", {}, /line 3: .*month first.*line 2/],
  [
    "installed,failed / 2020-01-01,2020-03-01 / 2020-02-30,2021-01-01",
    {},
    /line 3: "installed" must be a date/,
  ],
  ["installed,failed / 2020-01-01,2020-03-01 / 2020-02-03,?", AS_OF, /line 3: "failed" must be a date/],
  ["installed,failed / 2020-01-01,2020-03-01 / ,2020-03-01", {}, /line 3: .* when this life began/],
  ["installed,failed / 2020-03-01,2020-01-01", {}, /line 2: .* before the start/],
  ["installed,failed / 2020-01-01,2020-03-01 / 2022-01-01,", AS_OF, /line 3: --as-of is before the start/],
  ["installed,failed / 2020-01-01,2020-03-01", { asOf: "01/02/2021" }, /--dates/],
  ["installed,failed / 2020-01-01,2020-03-01", { asOf: "today" }, /--as-of must be a date/],
  [
    "installed,removed,status / 2020-01-01,2020-03-01,F / 2020-01-01,,F",
    AS_OF,
    /line 3: .* does not say when/,
  ],
  ["life / 1234 h / 50 d / 7", {}, /line 4: "7" has no unit/],
  ["hours / 1234 / 2800 s", {}, /mark survivors with \+/],
  ["life / 1234 h / 50 km", {}, /line 3: .* cannot be converted/],
  ["time (mm:ss) / 12:30", {}, /line 2: .* hours and minutes/],
  ["month,failed,surviving / 1,2,98 / 2,3,95", {}, /all the units that are left/],
  ["id,installed,failed / A,Jan-20,Mar-21", {}, /line 2: .* must be a date, such as/],
  ["id,a,b / A,2020-W05,2021-W07", { start: "a", end: "b" }, /line 2: .* must be a date, such as/],
  ["hours,failed,at risk / 100,2,98 / 200,3,95", {}, /^(?!.*--count).*status/],
  ["hours,status / 2800+,F", {}, /disagree/],
  ["entry,time / 60,50", { entry: 1 }, /line 2: .* after its age/],
  ["pump,hours / A,5 / ,7", { recurrent: 1 }, /line 3: .* every row/],
  ["a,b / 1,2", { time: 1, end: 2 }, /cannot be given with --end/],
])("%j with %j is refused", (text, options, message) => expect(() => read(text, options)).toThrow(message));

test.each([
  ["Run time (h)", "hours"],
  ["km at failure", "km"],
  ["Life [d]", "days"],
  ["min life", undefined],
  ["hours per year", undefined],
  ["Life (1000 h)", undefined],
])("the unit under %j is %s", (heading, unit) => expect(read(`${heading},status / 5,F`).timeUnit).toBe(unit));
