import type { Field, SensitiveField } from "../fields.js";

/**
 * The headers that stand for each field, most telling first. Case, accents, spaces and punctuation
 * do not count. Only a mapping may name `role` and `residency`, which switch rules on, and the sensitive
 * fields, which are better not held than held by chance.
 */
export const HEADERS: Record<Exclude<Field, "role" | "residency" | SensitiveField>, string> = {
  id: `worker id, employee id, employee number, employee no, employee nr, employee num, emp id, emp no,
    emp number, emp num, empl id, ee id, staff id, staff no, staff number, worker number, worker no,
    associate id, personnel number, personnel no, personnel id, person number, pernr, employee code, emp code,
    staff code, employee ref, employee reference, staff ref, employee key, payroll id, payroll number,
    payroll no, post unique reference, person id, business entity id, personalnummer, personal nr, pers nr,
    mitarbeiter id, mitarbeiternummer, matricule, matrícula, matricola, id empleado, número de empleado,
    personeelsnummer, anställningsnummer, табельный номер, 社員番号, 工号, id`,
  name: `full name, employee name, worker name, staff name, employee full name, name, display name, legal name,
    person name, emp name, ename, payroll name, preferred full name, employee, worker, person, cn,
    vollständiger name, mitarbeiter, nom complet, nom, nombre completo, nombre, nome completo, nome, naam, namn,
    imię i nazwisko, ad soyad, фио, сотрудник, 氏名, 姓名`,
  givenName: `given name, first name, forename, forenames, legal first name, employee first name, first, fname,
    preferred first name, vorname, prénom, voornaam, förnamn, imię, имя`,
  familyName: `family name, last name, surname, legal last name, employee last name, last, lname, sn, nachname,
    familienname, nom de famille, apellidos, apellido, sobrenome, cognome, achternaam, efternamn, nazwisko, фамилия`,
  email: `work email, worker email, work email address, email work, business email, business email address,
    company email, corporate email, office email, official email, employee email, staff email,
    primary work email, email primary work, work contact work email, primary email, email, email address,
    email id, mail, user email, contact email, email adresse, adresse email, courriel, correo,
    correo electrónico, epost, почта, электронная почта, メール, 邮箱, user principal name, upn`,
  manager: `reports to senior post, parent employee key, parent employee id, parent id, vorgesetzter, vorgesetzte,
    führungskraft, responsable, responsabile, jefe, id jefe, gestor, leidinggevende, przełożony, руководитель, 上司`,
  title: `job title, business title, position title, job title description, employee title, title, designation,
    job name, position name, job profile, position, job, job role, role, stellenbezeichnung, berufsbezeichnung,
    stelle, titel, poste, fonction, puesto, cargo, functie, stanowisko, должность, 役職`,
  jobCode: "job code, job id, job title code, job profile id",
  positionId: "position id, position number, position no, position code, post id, post number, position",
  primary:
    "primary, is primary, primary position, primary job, primary assignment, primary indicator, primary flag",
  fte: "fte, full time equivalent, fte percent, fte percentage",
  department: `department, department name, dept, dept name, home department, home department description,
    department description, department path, org unit, organizational unit, organisational unit,
    supervisory organization, team, team name, unit, business unit, division, abteilung, département, service,
    departamento, reparto, afdeling, avdelning, dział, отдел, подразделение, 部署, 部门, department code,
    department id, dept id, dept no`,
  costCenter: `cost center, cost centre, org code, cost center code, cost centre code, cost center id,
    cost centre id, cost center name, cost centre name, kostenstelle, centre de coût, centro de coste`,
  employmentType: `employment type, worker type, employee type, contract type, worker category,
    worker category description, time type, user type, employment status, employment history status,
    current employment status`,
  location: `work location, location, location name, location description, office, office location, site,
    physical delivery office name, standort, ubicación, city`,
  status: `worker status, employee status, employment status, staff status, emp status, hr status, work status,
    position status, assignment status, active status, status, account status, user status, active, is active,
    active flag, employed, currently employed, enabled, is enabled, account enabled, terminated, is terminated,
    inactive, is inactive, has left, left, leaver, deactivated, account disabled, is disabled, disabled,
    suspended, is suspended, aktiv, statut, estado, stato, статус`,
  hireDate: `hire date, date of hire, date hired, hired, hired on, hired at, hiring date, employment start date,
    date of joining, joining date, join date, date joined, joined, doj, most recent hire date, last hire date,
    employee hire date, original hire date, employment date, start date, date started, started, start,
    eintrittsdatum, eintritt, date d'embauche, date d'entrée, fecha de ingreso, fecha de contratación,
    fecha de alta, data de admissão, data assunzione, datum in dienst, дата приёма, 入社日`,
  terminationDate: `termination date, date of termination, term date, date terminated, terminated on,
    terminated at, termination, terminated, employment end date, leaving date, date of leaving, date left,
    leaver date, exit date, separation date, last day worked, last working day, last day of work, last day,
    left on, left, austrittsdatum, austritt, date de sortie, fecha de baja, datum uit dienst, дата увольнения`,
  effectiveDate: `effective date, effective from, effective start date, effective from date, job effective date,
    date effective, effective on, effective as of, effdt, eff date, effective dt, valid from date, valid from`,
  sa: "sa, serviced account, home sa, sa name",
  parentSa: "parent sa, parent serviced account",
  dottedLineManager: `dotted line manager, dotted line manager id, dotted line manager email, dotted line,
    dotted line to, matrix manager, matrix manager id`,
  pronouns: "pronouns, preferred pronouns",
  locale: "locale, preferred language",
  country: "work country, location country, country, country code",
  region: "work region, location region",
};

/** Account identifiers. One is the id when the file has no better, and any may be what managers are named by. */
export const ACCOUNT_HEADERS = `user id, uuid, guid, object guid, object id, external id, unique id, uid,
  identifier, badge number, badge id, file number, sam account name, user name, login, login id, login name,
  user principal name, upn, distinguished name, dn`;

/** A word for the manager, then perhaps what they are named by: `Line Manager Employee No`, `ID of supervisor`. */
export const MANAGER_HEADER = new RegExp(
  "^(id|idof|nameof|emailof)?(line|direct|reporting|immediate|primary|people|employee)?" +
    "(managers?|supervisors?|mgr|reportsto|reportingto|boss|superior|managedby|teamlead|teamleader)(manager)?" +
    "(worker|employee|emp|e|ee|staff|associate|person|personnel|user|position|post|work|full|display)?" +
    "(id|uuid|number|no|nr|num|code|key|ref|reference|name|email|emailaddress|emailid|mail|login|upn|dn)?$",
);

/** Headers that often mean something else, such as the end of a contract or of a leave. */
export const DOUBTFUL_HEADERS: Partial<Record<Field, string>> = {
  terminationDate: "end date, end, leave date, contract end date, contract end, valid to",
  effectiveDate: "valid from, effective",
};
