/** What reg.exe, setx and cmd.exe print, in the language of Windows. `%1` and `%2` stand for names and numbers. */

const ENGLISH = {
  defaultValue: '(Default)',
  notSet: '(value not set)',
  done: 'The operation completed successfully.',
  cancelled: 'The operation was canceled by the user.',
  endOfSearch: 'End of search: %1 match(es) found.',
  identical: 'Result Compared:  Identical',
  different: 'Result Compared:  Different',

  yes: 'Yes',
  no: 'No',
  all: 'All',
  overwriteValue: 'Value %1 exists, overwrite(Yes/No)? ',
  overwriteCopy: 'Value %1 exists, overwrite(Yes/No/All)? ',
  overwriteFile: 'File %1 already exists. Overwrite (Yes/No)?',
  deleteKey: 'Permanently delete the registry key %1 (Yes/No)? ',
  deleteValue: 'Delete the registry value %1 (Yes/No)? ',
  deleteValues: 'Delete all values under the registry key %1 (Yes/No)? ',

  error: 'ERROR: %1',
  usage: 'Type "%1 /?" for usage.',
  invalidSyntax: 'Invalid syntax.',
  invalidOperation: "Invalid Argument/Option - '%1'.",
  invalidKey: 'Invalid key name.',
  invalidData: "Invalid value specified for '/d'.",
  notFound: 'The system was unable to find the specified registry key or value.',
  accessDenied: 'Access is denied.',
  invalidParameter: 'The parameter is incorrect.',
  noNetworkPath: 'The network path was not found.',
  noPrivilege: 'A required privilege is not held by the client.',
  otherFailure: 'Error accessing the registry.',
  cannotOpen: 'Error opening the file. There may be a disk or file system error.',
  cannotWrite: 'Unable to write to the file. There may be a disk or file system error.',
  notRegFile: 'The specified file is not a registry file. You can import only registry files.',
  copyOntoItself: 'The registry entry cannot be copied onto itself.',
  compareWithItself: 'The registry entry is being compared with itself.',
  blocked: 'Registry editing has been disabled by your administrator.',

  saved: 'SUCCESS: Specified value was saved.',
  truncated: 'WARNING: The data being saved is truncated to 1024 characters.',
  pathDenied: 'Access to the registry path is denied.',

  activeCodePage: 'Active code page: %1',
  invalidCodePage: 'Invalid code page',
  lineTooLong: 'The command line is too long.',
  noSuchPath: 'The system cannot find the path specified.',
  noSuchProgram: "'%1' is not recognized as an internal or external command,\r\noperable program or batch file.",
};

export type MessageName = keyof typeof ENGLISH;

const GERMAN: Record<MessageName, string> = {
  defaultValue: '(Standard)',
  notSet: '(Wert nicht festgelegt)',
  done: 'Der Vorgang wurde erfolgreich beendet.',
  cancelled: 'Der Vorgang wurde vom Benutzer abgebrochen.',
  endOfSearch: 'Suchvorgang abgeschlossen: %1 übereinstimmende Zeichenfolge(n) gefunden.',
  identical: 'Ergebnis des Vergleichs:  Identisch',
  different: 'Ergebnis des Vergleichs:  Unterschiedlich',

  yes: 'Ja',
  no: 'Nein',
  all: 'Alle',
  overwriteValue: 'Der Wert %1 ist vorhanden. Überschreiben (Ja/Nein)? ',
  overwriteCopy: 'Der Wert %1 ist vorhanden. Überschreiben (Ja/Nein/Alle)? ',
  overwriteFile: 'Die Datei %1 ist bereits vorhanden. Überschreiben (Ja/Nein)?',
  deleteKey: 'Registrierungsschlüssel %1 unwiderruflich löschen (Ja/Nein)? ',
  deleteValue: 'Registrierungswert %1 löschen (Ja/Nein)? ',
  deleteValues: 'Alle Werte unter dem Registrierungsschlüssel %1 löschen (Ja/Nein)? ',

  error: 'FEHLER: %1',
  usage: 'Geben Sie "%1 /?" ein, um die Syntax anzuzeigen.',
  invalidSyntax: 'Ungültige Syntax.',
  invalidOperation: 'Argument/Option ungültig - "%1".',
  invalidKey: 'Ungültiger Schlüsselname.',
  invalidData: 'Für "/d" wurde ein ungültiger Wert angegeben.',
  notFound: 'Der angegebene Registrierungsschlüssel bzw. Wert wurde nicht gefunden.',
  accessDenied: 'Zugriff verweigert',
  invalidParameter: 'Falscher Parameter.',
  noNetworkPath: 'Der Netzwerkpfad wurde nicht gefunden.',
  noPrivilege: 'Dem Client fehlt ein erforderliches Recht.',
  otherFailure: 'Fehler beim Zugriff auf die Registrierung.',
  cannotOpen: 'Fehler beim Öffnen der Datei. Mögliche Ursache ist ein Datenträger- oder Dateisystemfehler.',
  cannotWrite: 'Fehler beim Schreiben der Datei. Mögliche Ursache ist ein Datenträger- oder Dateisystemfehler.',
  notRegFile: 'Die angegebene Datei ist keine Registrierungsdatei. Nur Registrierungsdateien können importiert werden.',
  copyOntoItself: 'Der Registrierungseintrag kann nicht auf sich selbst kopiert werden.',
  compareWithItself: 'Der Registrierungseintrag wird mit sich selbst verglichen.',
  blocked: 'Die Bearbeitung der Registrierung wurde durch den Administrator deaktiviert.',

  saved: 'ERFOLGREICH: Angegebener Wert wurde gespeichert.',
  truncated: 'WARNUNG: Die gespeicherten Daten werden auf 1024 Zeichen gekürzt.',
  pathDenied: 'Der Zugriff auf den Registrierungspfad wurde verweigert.',

  activeCodePage: 'Aktive Codepage: %1.',
  invalidCodePage: 'Ungültige Codepage',
  lineTooLong: 'Die Befehlszeile ist zu lang.',
  noSuchPath: 'Das System kann den angegebenen Pfad nicht finden.',
  noSuchProgram: 'Der Befehl "%1" ist entweder falsch geschrieben oder\r\nkonnte nicht gefunden werden.',
};

/** Each language with the code page that its consoles start in. */
export const LANGUAGES = {
  en: { messages: ENGLISH, codePage: 437 },
  de: { messages: GERMAN, codePage: 850 },
} as const;

export type Language = keyof typeof LANGUAGES;
