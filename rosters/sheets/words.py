"""The words that sheets use, in English, German, Romanian, French, Spanish, Italian and Dutch."""

import re
import unicodedata
from functools import lru_cache

OFF, WORK, LEAVE, NOT_ON_TEAM = "off", "work", "leave", "absent"
DAY_CODES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday")


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Without case, accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


def _meanings(**words: str) -> dict[str, str]:
    return {
        "".join(word.split()): meaning for meaning in words for word in words[meaning].split(",")
    }


FIELDS = _meanings(
    name="""name, names, full name, employee, employees, employee name, staff, staff name,
        staff member, worker, workers, worker name, person, people, who, colleague, team member,
        member, display name, mitarbeiter, mitarbeiterin, mitarbeiter in, personal, nume,
        nume complet, nume si prenume, angajat, salariat, nom, nom complet, employe, salarie,
        nombre, nombre completo, empleado, nome, dipendente, naam, medewerker""",
    first_name="first name, forename, given name, vorname, prenume, prenom, voornaam",
    last_name="""last name, surname, family name, nachname, familienname, nume de familie,
        nom de famille, apellido, apellidos, cognome, achternaam""",
    email="email, mail, email address, work email, e mail adresse, courriel, correo",
    staff_number="""staff number, staff no, staff id, employee number, employee no, employee id,
        emp no, emp id, id, nr, number, payroll number, payroll no, personnel number,
        personalnummer, personal nr, pers nr, marca, matricule, matricola""",
    classes="""skills, skill, class, classes, skill class, skill classes, qualification,
        qualifications, role, roles, position, job, job title, grade, qualifikation,
        qualifikationen, funktion, rolle, calificare, calificari, competente, functie, functia,
        competence, competences, poste, puesto, habilidades, ruolo""",
    days_off="""days off, days off per week, days off a week, days off week, weekly days off,
        off days, rest days, rest days per week, freie tage, freie tage pro woche, ruhetage,
        zile libere, zile libere pe saptamana, jours de repos, jours de repos par semaine,
        dias libres, dias libres por semana, giorni di riposo, vrije dagen""",
    days_off_per_month="""days off per month, days off a month, days off month, monthly days off,
        rest days per month, freie tage pro monat, zile libere pe luna, jours de repos par mois,
        dias libres por mes, dias libres al mes""",
    work_days="""working days, work days, days worked, days per week, days a week, days week,
        working days per week, work days per week, working days a week, days worked per week,
        contracted days, arbeitstage, arbeitstage pro woche, arbeitstage woche, tage pro woche,
        tage woche, zile lucratoare, zile lucratoare pe saptamana, zile de lucru, jours travailles,
        jours travailles par semaine, jours par semaine, dias laborables, dias por semana,
        werkdagen""",
    fte="""fte, wte, full time equivalent, whole time equivalent, stellenanteil, pensum,
        beschaftigungsgrad, vzk, vza, etp, quotite, norma""",
    rule_set="rule set, rest rules, rules",
    always_off="always off, always off on, fixed days off",
    always_on="always on, always works, always works on",
    first="""first, from, start, start date, starts, first day, date from, from date, begin,
        leave from, leave start, hire date, joined, von, ab, beginn, eintritt, de la, inceput,
        data inceput, du, debut, date de debut, desde, inicio, dal, van, startdatum, eintrittsdatum,
        date d entree, fecha de alta, data angajarii""",
    last="""last, to, until, till, end, end date, ends, last day, date to, to date, through,
        leave to, leave end, leaving date, termination date, date left, date of leaving,
        enddatum, urlaubsende, austrittsdatum, date de sortie, fecha final, fecha de baja,
        bis, ende, austritt, pana la, sfarsit, data sfarsit, au,
        fin, date de fin, hasta, al, tot""",
    date="date, dates, datum, data, fecha, period, zeitraum, periode, periodo, perioada",
    weekday="""day, weekday, day of week, day of the week, tag, wochentag, zi, ziua, jour, dia,
        giorno, dag""",
    mark="status, state, shift, mark, code, duty, schicht, dienst, tura, stare, statut, turno",
    note="""type, leave type, absence type, abwesenheitsart,
        note, notes, comment, comments, reason, remark, remarks, bemerkung, grund, observatii,
        motiv, motif""",
    min="""min, minimum, least, at least, needed, need, required, demand, headcount, count,
        staff needed, people needed, workers needed, staff required, min staff, minimum staff,
        bedarf, anzahl, soll, mindestens, necesar, minim, besoin, effectif, necesarios, minimo""",
    ideal="ideal, target, optimum",
    max="max, maximum, most, at most, hochstens, maxim, maximo",
    everyone="all must work",
)
MARKS = _meanings(
    off="""off, o, do, day off, off day, rest, rest day, rd, r, rdo, free, nwd, nw, not working,
        non working, not in, unavailable, closed, frei, dienstfrei, wunschfrei, ruhe, ruhetag,
        ruhezeit, geschlossen, liber, libera, repaus, inchis, repos, rh, ferme, libre, libranza,
        descanso, cerrado, riposo, vrij, folga""",
    leave="""leave, al, annual, annual leave, on leave, holiday, holidays, hol, hols, vacation, vac,
        pto, toil, lieu, unpaid, away, absent, absence, sick, sickness, sl, sick leave, off sick,
        ill, lts, maternity, mat leave, paternity, parental, bereavement, compassionate, jury duty,
        jury service, loa, fmla, suspended, urlaub, u, erholungsurlaub, resturlaub, sonderurlaub,
        fza, krank, krankheit, elternzeit, mutterschutz, concediu, co, cm, conge, conges, cp, ca,
        rtt, recup, vacances, maladie, malade, maternite, arret, vacaciones, permiso, baja, ferie,
        malattia, verlof, vakantie, ziek""",
    work="work, off site",
    absent="ne, not employed",
)
ONLY_ALONE = {"annual", "away", "unpaid"}  # Not in "Annual training" or "Away day".
# Each of these means off in some rotas, and at work in others.
DOUBTFUL_MARKS = frozenset(
    {"", "x", "×", "0", "0.0", "0,0", "-", "--", "–", "—", "/", ".", "n/a", "bh", "ph", "ml"}
    | {"0.00", "0,00", "0:00", "00:00"}
)
WORDS = _meanings(
    everyone="""everyone, everybody, all, all staff, any, anyone, staff, people, workers, alle,
        toti, tous, todos, tutti""",
    closed="closed, geschlossen, inchis, ferme, cerrado, chiuso, gesloten",
    holiday="holiday, holidays, public holiday, bank holiday, feiertag, sarbatoare, ferie, festivo",
    legend="key, legend, codes, legende, legenda",
    remark="""in charge, on call, duty manager, events, event, deliveries, delivery, meetings,
        opening times""",
    yes="yes, y, x, 1, true, ja, da, oui, si",
    no="no, n, 0, false, nein, nu, non",
)
# Headings over a yes or a no that name a skill, where "Active" or "Union member" do not.
SKILL = re.compile(
    r"\b(key ?holders?|first aid(er)?|fire (warden|marshal)|fork ?lift|driver|senior|nurse"
    r"|in charge|lead(er)?|trained|certified|qualified|licen[cs]ed?|ersthelfer|prim ajutor)\b"
)
SHIFT = re.compile(
    r"(early|late|day|night|morning|afternoon|evening|am|fruh|spat|nacht|matin|soir|nuit|manana"
    r"|tarde|noche)s?( ?shift|dienst)?|\d\d? \d\d \d\d? \d\d"
)
REFUSED = re.compile(
    r"^(no?|not|nein|nu|non|false|0|tbc|open|offen|new|draft)\b|declin|reject|refus|denied|cancel"
    r"|withdr|delet|supersed|pending|request(ed)?$|submitted|wait|unapprov|unconfirm|provisional"
    r"|tentative|review$|abgelehnt|beantragt|ausstehend|prufung|storn|respin|anul|neaprob|asteptare"
    r"|solicita|annul|attente|demande$|a valider|supprime|rechaz|denegad|pendiente"
)
# The name of a sheet, and the title of a section, whose rows no longer hold.
FORMER = re.compile(
    r"\b(leavers|former|archived?|example|template|ehemalige)\b"
    r"|\bold( (rota|roster|staff|list|version|\d)|$)"
)
FORMER_TITLE = re.compile(r"(leavers|former (staff|employees)|ehemalige)\b")
SECTION = re.compile(
    r"\b(nurses|assistants|managers|supervisors|carers|staff|team|(full|part) time(rs)?)$"
)
FOOTER = re.compile(r"confidential|vertraulich|page \d.*|(last )?(updated|printed|prepared)\b.*")
TOTAL = re.compile(
    r"\b((sub)?totals?|sum|summe|gesamt\w*|totale|totaal|count|head ?count|cover|at work|on duty"
    r"|on shift|needed|required|anwesend|hours|hrs|stunden|anzahl|besetzung|effectif|prezenti)\b"
)


def key_of(text: str) -> str:
    return fold(text).replace(" ", "")


def means(text: str, meaning: str) -> bool:
    return WORDS.get(key_of(text)) == meaning


def is_tick(text: str) -> bool:
    return means(text, "yes") or text in ("✓", "✔")


def is_total(text: str) -> bool:
    return bool(TOTAL.search(fold(text)))
