// Ten businesses' lists, each with its next month. Beside each file stands who should then have
// access: `name <address>`, then any role other than Sales, last day, and phone from a workbook.
// Where the import must ask, `unanswered` is who has access until `answers` are given.
import { workbook } from "./workbook";

const csv = (...lines) => lines.join("\n").replaceAll("@", "@k.example");
const sheet = (...lines) =>
  csv(...lines)
    .split("\n")
    .map((line) => line.split(","));
const french = (number) => ({ number, format: '0#" "##" "##" "##" "##' });

export const MONTHLY_LISTS = {
  "sections under one row of headings": [
    {
      file: csv(
        "Name,Email,Role",
        "Ida Bell,ida@,Sales",
        "Max Roe,max@,Sales",
        "Una Vale,una@,Sales",
        "No longer with us,,",
        "Tom Old,tom@,Sales",
      ),
      choices: { skipRows: [5] },
      staff: ["Ida Bell <ida@>", "Max Roe <max@>", "Una Vale <una@>"],
    },
    {
      file: csv(
        "Name,Email,Role",
        "Ida Bell,ida@,Sales",
        "Una Vale,una@,Sales",
        "Kit Lund,kit@,Sales",
        "No longer with us,,",
        "Tom Old,tom@,Sales",
        "Max Roe,max@,Sales",
      ),
      choices: { skipRows: [5] },
      unanswered: ["Ida Bell <ida@>", "Una Vale <una@>", "Kit Lund <kit@>", "Max Roe <max@>"],
      answers: { statuses: { "No longer with us": "left" } },
      staff: ["Ida Bell <ida@>", "Una Vale <una@>", "Kit Lund <kit@>"],
    },
  ],
  "a leaver who is copied to another tab, and not deleted": [
    {
      file: workbook({
        Team: sheet("Name,Email", "Ida Bell,ida@", "Max Roe,max@"),
        "Ex-staff": sheet("Name,Email", "Tom Old,tom@"),
      }),
      staff: ["Ida Bell <ida@>", "Max Roe <max@>"],
    },
    {
      file: workbook({
        Team: sheet("Name,Email", "Ida Bell,ida@", "Max Roe,max@"),
        "Ex-staff": sheet("Name,Email", "Tom Old,tom@", "Max Roe,max@"),
      }),
      unanswered: ["Ida Bell <ida@>", "Max Roe <max@>"],
      answers: { statuses: { "Ex-staff": "left" } },
      staff: ["Ida Bell <ida@>"],
    },
  ],
  "an agency's placements, each with an end": [
    {
      file: csv(
        "Worker,Contact email,Placement start,Placement finish",
        "Ida Bell,ida@,2020-01-06,2041-03-28",
        "Max Roe,max@,2020-01-06,2041-06-28",
        "Tom Old,tom@,2020-01-06,2021-06-25",
      ),
      staff: ["Ida Bell <ida@> 2041-03-28", "Max Roe <max@> 2041-06-28"],
    },
    {
      file: csv(
        "Worker,Contact email,Placement start,Placement finish",
        "Ida Bell,ida@,2020-01-06,2041-09-27",
        "Max Roe,max@,2020-01-06,2022-01-28",
      ),
      staff: ["Ida Bell <ida@> 2041-09-27"],
    },
  ],
  "French remarks, and a desk's address": [
    {
      file: csv(
        "Nom;Courriel;Observations",
        "MARTIN Léa;accueil@;",
        "PETIT Hugo;hugo@;temps partiel",
        "ROUX Zoé;zoe@;démission le 30/09",
      ),
      staff: ["MARTIN Léa <accueil@>", "PETIT Hugo <hugo@>"],
    },
    {
      file: csv("Nom;Courriel;Observations", "BLANC Inès;accueil@;", "PETIT Hugo;hugo@;"),
      unanswered: ["MARTIN Léa <accueil@>", "PETIT Hugo <hugo@>"],
      answers: { answers: { 2: "new" } },
      staff: ["BLANC Inès <accueil@>", "PETIT Hugo <hugo@>"],
    },
  ],
  "a payroll with a row for each position": [
    {
      file: csv(
        "Payroll Name,Work Email,Position Status,Position ID",
        '"Bell, Ida",ida@,Active,P1',
        '"Roe, Max",max@,Active,P2',
        '"Vale, Una",una@,Active,P3',
      ),
      staff: ["Bell, Ida <ida@>", "Roe, Max <max@>", "Vale, Una <una@>"],
    },
    {
      file: csv(
        "Payroll Name,Work Email,Position Status,Position ID",
        '"Bell, Ida",ida@,Terminated,P1',
        '"Bell, Ida",ida@,Active,P4',
        '"Roe, Max",,Terminated,P2',
        '"Ash, Una",una@,Active,P3',
      ),
      unanswered: ["Bell, Ida <ida@>", "Vale, Una <una@>", "Roe, Max <max@>"],
      answers: { answers: { 3: "same", 4: "same", 5: "same" } },
      staff: ["Bell, Ida <ida@>", "Ash, Una <una@>"],
    },
  ],
  "Spanish, with only a reason for leaving": [
    {
      file: csv(
        "Nombre;Apellidos;Correo;Motivo de baja",
        "Luis;Mora;luis@;",
        "Eva;Sanz;eva@;",
        "Raúl;Gil;raul@;Mudanza",
      ),
      staff: ["Luis Mora <luis@>", "Eva Sanz <eva@>"],
    },
    {
      file: csv(
        "Nombre;Apellidos;Correo;Motivo de baja",
        "Luis;Mora Díaz;luis@;",
        "Eva;Sanz;eva@;Estudios",
      ),
      unanswered: ["Luis Mora <luis@>", "Eva Sanz <eva@>"],
      answers: { answers: { 2: "same" }, statuses: { "Motivo de baja": "left" } },
      staff: ["Luis Mora Díaz <luis@>"],
    },
  ],
  "desks that change hands, each with its address and phone": [
    {
      file: csv(
        "Desk,Email,Contact name,Mobile",
        "Front,front@,Ida Bell,07700 900001",
        "Yard,yard@,Max Roe,07700 900002",
      ),
      staff: ["Ida Bell <front@>", "Max Roe <yard@>"],
    },
    {
      file: csv(
        "Desk,Email,Contact name,Mobile",
        "Front,front@,Max Roe,07700 900001",
        "Yard,yard@,Kit Lund,07700 900002",
      ),
      unanswered: ["Ida Bell <front@>", "Max Roe <yard@>"],
      answers: { answers: { 2: "yard@k.example", 3: "new" } },
      staff: ["Max Roe <front@>", "Kit Lund <yard@>"],
    },
  ],
  "a mail directory that renames its leavers": [
    {
      file: csv(
        "DisplayName,PrimarySmtpAddress",
        "Ida Bell,ida@",
        "Max Roe,max@",
        "[Archived] Tom Old,tom@",
      ),
      staff: ["Ida Bell <ida@>", "Max Roe <max@>"],
    },
    {
      file: csv(
        "DisplayName,PrimarySmtpAddress",
        "Ida Bell,ida@",
        "LEAVER - Max Roe,max@",
        "[Archived] Tom Old,tom@",
      ),
      unanswered: ["Ida Bell <ida@>", "Max Roe <max@>"],
      answers: { statuses: { LEAVER: "left" } },
      staff: ["Ida Bell <ida@>"],
    },
  ],
  "a family called Leaver": [
    {
      file: csv(
        "First name,Surname,Email,Reports to,Notes",
        "John,Leaver,farm@,,",
        "Mary,Leaver,mary@,John Leaver,left-handed",
        "Jo,Gone,jo@,Mary Leaver,",
      ),
      staff: ["John Leaver <farm@>", "Mary Leaver <mary@>", "Jo Gone <jo@>"],
    },
    {
      file: csv(
        "First name,Surname,Email,Reports to,Notes",
        "Peter,Leaver,farm@,,",
        "Mary,Leaver,mary@,Peter Leaver,left-handed",
        "Jo,Gone,jo@,Mary Leaver,",
      ),
      unanswered: ["John Leaver <farm@>", "Mary Leaver <mary@>", "Jo Gone <jo@>"],
      answers: { answers: { 2: "new" } },
      staff: ["Peter Leaver <farm@>", "Mary Leaver <mary@>", "Jo Gone <jo@>"],
    },
  ],
  "seasonal staff, with phones as numbers": [
    {
      file: workbook({
        Saison: [
          ["Seasonal staff"],
          ["Employee", "Email", "Tel", "Position", "Until"],
          ["Ida Bell", "ida@k.example", french(639980001), "Photographer", "2041-03-28"],
          ["Max Roe", "max@k.example", french(639980002), "Kennel Staff", "2041-03-28"],
        ],
      }),
      staff: [
        "Ida Bell <ida@> photographer 2041-03-28 06 39 98 00 01",
        "Max Roe <max@> kennel_staff 2041-03-28 06 39 98 00 02",
      ],
    },
    {
      file: workbook({
        Saison: [
          ["Seasonal staff"],
          ["Employee", "Email", "Tel", "Position", "Until"],
          ["Ida Bell", "ida@k.example", french(639980001), "Photographer", "ongoing"],
          ["Max Roe", "max@k.example", french(639980002), "Photographer", "2041-03-28"],
        ],
      }),
      // Only the page can ask about these two, so no flag answers them.
      unanswered: [
        "Ida Bell <ida@> photographer 2041-03-28 06 39 98 00 01",
        "Max Roe <max@> kennel_staff 2041-03-28 06 39 98 00 02",
      ],
      staff: [
        "Ida Bell <ida@> photographer 06 39 98 00 01",
        "Max Roe <max@> photographer 2041-03-28 06 39 98 00 02",
      ],
    },
  ],
};
