// Headings and values in German, French, Spanish and Dutch, in that order. Case, accents, spaces and
// punctuation do not matter when they are matched.

import { squash } from "~/text";
import type { ImportField } from "../choices";

const words = (...lists: string[]) =>
  new Set(
    lists
      .flatMap((list) => list.split(","))
      .map(squash)
      .filter(Boolean),
  );

/** "No" under one of these means that the person has left. */
export const ENABLED_HEADINGS: Set<string> = words(
  "Aktiv, Aktiviert, Beschäftigt",
  "Actif, Activé, En poste",
  "Activo, Activa, Habilitado",
  "Actief, In dienst",
);

/** "Yes" under one of these does. */
export const BLOCKED_HEADINGS: Set<string> = words(
  "Gesperrt, Deaktiviert, Inaktiv, Ausgeschieden, Ausgetreten",
  "Bloqué, Désactivé, Inactif, Sorti, Parti",
  "Bloqueado, Desactivado, Inactivo",
  "Geblokkeerd, Inactief",
);

/** For each field, as in English, an earlier set beats a later one. */
export const HEADINGS_IN_OTHER_LANGUAGES: Partial<Record<ImportField, Set<string>[]>> = {
  name: [
    words(
      "Vollständiger Name, Vor- und Nachname, Anzeigename, Mitarbeitername",
      "Nom, Nom complet, Nom et prénom",
      "Nombre, Nombre completo, Nombre y apellidos",
      "Naam, Volledige naam",
    ),
    words(
      "Mitarbeiter",
      "Salarié, Employé, Collaborateur",
      "Empleado, Trabajador",
      "Medewerker, Werknemer",
    ),
  ],
  firstName: [
    words("Vorname, Rufname", "Prénom, Prénoms", "Nombres, Nombre de pila", "Voornaam, Roepnaam"),
  ],
  surnamePrefix: [
    words(
      "Namenszusatz, Vorsatzwort",
      "",
      "",
      "Tussenvoegsel, Tussenvoegsels, Voorvoegsel, Voorvoegsels, Tussenv",
    ),
  ],
  lastName: [
    words(
      "Nachname, Familienname",
      "Nom de famille, Nom d'usage",
      "Apellido, Apellidos, Primer apellido",
      "Achternaam, Familienaam",
    ),
  ],
  email: [
    words(
      "E-Mail-Adresse, Mailadresse",
      "Courriel, Adresse e-mail, Adresse mail, Adresse électronique, E-mail professionnel",
      "Correo, Correo electrónico",
      "E-mailadres",
    ),
  ],
  phone: [
    words("Telefon, Telefonnummer", "Numéro de téléphone", "Teléfono", "Telefoon, Telefoonnummer"),
    words("Handy, Mobil, Mobilnummer", "Portable", "Móvil, Celular", "Mobiel, GSM"),
  ],
  roles: [
    words("Rolle, Rollen", "", "Rol", "Rol, Rollen"),
    words(
      "Funktion, Tätigkeit, Stelle, Beruf",
      "Poste, Fonction, Emploi",
      "Puesto, Cargo",
      "Functie",
    ),
    words("Abteilung", "Service", "Departamento", "Afdeling"),
  ],
  status: [
    words("Beschäftigungsstatus", "Statut, État", "Estado, Situación", "Dienststatus"),
    ENABLED_HEADINGS,
    BLOCKED_HEADINGS,
  ],
  leftOn: [
    words(
      "Austritt, Austrittsdatum, Ausgetreten am, Ausgeschieden am, Letzter Arbeitstag",
      "Date de sortie, Date de départ, Sortie, Départ",
      "Fecha de baja, Fecha baja, Fecha de salida, Fecha de cese",
      "Datum uit dienst, Uitdienstdatum, Uit dienst, Uit dienst per, Vertrekdatum",
    ),
    words(),
    words(
      "Vertragsende, Enddatum, Befristet bis",
      "Date de fin, Fin de contrat, Date de fin de contrat",
      "Fecha de fin, Fecha fin, Fin de contrato",
      "Einddatum, Einde contract",
    ),
  ],
  rehiredOn: [
    words(
      "Wiedereintritt, Wiedereintrittsdatum",
      "Date de réembauche",
      "Fecha de reingreso",
      "Datum herindiensttreding",
    ),
  ],
  accessEndsOn: [
    words("Zugang bis, Gültig bis", "Fin d'accès", "Fin de acceso", "Toegang tot, Geldig tot"),
  ],
};

export const YES_IN_OTHER_LANGUAGES: Set<string> = words(
  "Ja, J, Wahr",
  "Oui, Vrai",
  "Sí, Verdadero",
  "Waar",
);
export const NO_IN_OTHER_LANGUAGES: Set<string> = words(
  "Nein, Falsch",
  "Non, Faux",
  "Falso",
  "Nee, Onwaar",
);
export const EMPLOYED_IN_OTHER_LANGUAGES: Set<string> = words(
  "Aktiv, Beschäftigt",
  "Actif, En poste, Présent",
  "Activo, Activa, Alta",
  "Actief, In dienst",
);
export const LEFT_IN_OTHER_LANGUAGES: Set<string> = words(
  "Inaktiv, Ausgeschieden, Ausgetreten, Gesperrt, Deaktiviert, Gekündigt",
  "Inactif, Sorti, Sortie, Parti, Partie, Licencié, Démissionnaire",
  "Inactivo, Inactiva, Baja, Despedido, Cesado",
  "Inactief, Uit dienst, Vertrokken, Ontslagen",
);

/** What a cell for a last day says when there is none. */
export const NO_END_IN_OTHER_LANGUAGES: Set<string> = words(
  "Unbefristet",
  "CDI, Indéterminée, Durée indéterminée",
  "Indefinido, Fijo",
  "Onbepaald, Onbepaalde tijd, Vast",
);

/**
 * Patterns for the words of notes and titles, in lower case. A dot stands for an accented letter,
 * so that a note is seen even where that letter did not decode.
 */
export const TRANSLATED_WORDS = {
  left: "ausgeschieden|ausgetreten|gek.ndigt|austritt|ehemalig(?:e|er)?|partie?s?|sortie?s?|licenci.e?|d.mission(?:n.|naire)?|ancien(?:ne)?|baja|despedid[oa]|cesad[oa]|uit dienst|vertrokken|ontslagen|gestopt",
  leavers:
    "ehemalige|austritte|ausgeschiedene|anciens|d.parts|bajas|antiguos|oud\\W?(?:medewerkers|collega'?s)",
  closed: "inaktiv|gesperrt|deaktiviert|archiv|inactifs?|inactiv[oa]s?|inactief|archief",
  staff: "mitarbeiter(?:in)?|personal|salariee?s?|employes|personnel|empleados?|medewerkers?",
  current: "aktuelle?|aktive?|actifs|actuels|activos|actuales|huidige?|actief|in dienst",
  leaving: "austritt|kundigung|depart\\b|sortie|baja|vertrek|ontslag|uit ?dienst",
  start:
    "eintritt|anstellung|geburt|entree|embauche|naissance|alta|ingreso|nacimiento|in ?dienst|geboorte",
  end: "[a-z]*ende|bis|fin|hasta|eind[a-z]*|tot",
} as const;
