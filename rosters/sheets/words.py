"""The words that sheets use, in English, German, Romanian, French, Spanish, Italian, Dutch and
Portuguese. A word that is missing here is asked about, so the lists need not be complete."""

import re
import unicodedata
from functools import lru_cache

OFF, WORK, LEAVE, NOT_ON_TEAM = "off", "work", "leave", "absent"
WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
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
        nombre, nombres, nombre completo, empleado, nome, dipendente, naam, medewerker,
        colaborador, funcionario, trabajador""",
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
        competence, competences, poste, puesto, habilidades, ruolo, title, designation, occupation,
        cargo, funcao""",
    hours="""hours, hrs, hours per week, hours a week, hours week, weekly hours, contract hours,
        contracted hours, contract hrs, contracted hrs, stunden, wochenstunden, stunden pro woche,
        ore, ore pe saptamana, heures, heures par semaine, horas, horas semanales, uren""",
    allowance="""allowance, leave allowance, holiday allowance, entitlement, leave entitlement,
        holiday entitlement, annual leave entitlement, annual leave days, holiday days,
        urlaubsanspruch, urlaubstage, jahresurlaub, zile de concediu, dias de vacaciones""",
    shifts="may work",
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
    week="week, week no, week number, kw, woche, saptamana, semaine, semana, settimana",
    start_time="start time, time in, in, time from",
    end_time="end time, finish, finish time, time out, out, time to",
    break_minutes="break, break minutes, unpaid break, pause",
    days="days, number of days, no of days, duration, tage, zile, jours, dias, giorni, dagen",
    half="half day, half, am pm, part of the day, halber tag, demi journee, medio dia",
    mark="status, state, shift, mark, code, duty, schicht, dienst, tura, stare, statut, turno",
    type="""type, leave type, type of leave, absence type, category, art, abwesenheitsart,
        urlaubsart, tip, tip concediu, type de conge, tipo""",
    note="""note, notes, comment, comments, reason, remark, remarks, bemerkung, grund, observatii,
        motiv, motif""",
    min="""min, minimum, least, at least, needed, need, required, demand, headcount, count,
        staff needed, people needed, workers needed, staff required, min staff, minimum staff,
        bedarf, anzahl, soll, mindestens, necesar, minim, besoin, effectif, necesarios, minimo""",
    ideal="ideal, target, optimum",
    max="max, maximum, most, at most, hochstens, maxim, maximo",
    everyone="all must work",
)
# Every company has the first three as types. Any other word names a type of its own.
KINDS_OF_LEAVE = _meanings(
    annual="""leave, al, annual, annual leave, on leave, holiday, holidays, hol, hols, vacation,
        vac, pto, away, absent, absence, urlaub, u, erholungsurlaub, resturlaub, concediu, co,
        conge, conges, cp, ca, vacances, vacaciones, ferie, ferias, verlof, vakantie""",
    sick="""sick, sickness, sl, sick leave, off sick, ill, illness, medical, lts, krank, krankheit,
        cm, concediu medical, maladie, malade, arret, baja, incapacidad, enfermedad, malattia, ziek,
        atestado""",
    unpaid="unpaid, unpaid leave, unbezahlt, fara plata, sans solde",
    other="""toil, lieu, maternity, mat leave, paternity, parental, bereavement, compassionate,
        jury duty, jury service, loa, fmla, suspended, sonderurlaub, fza, elternzeit, mutterschutz,
        rtt, recup, maternite, permiso, asuntos propios, licencia""",
)
MARKS = dict.fromkeys(KINDS_OF_LEAVE, LEAVE) | _meanings(
    off="""off, o, do, day off, off day, rest, rest day, rd, r, rdo, wo, weekly off, free, nwd, nw,
        not working, non working, not in, unavailable, closed,
        frei, dienstfrei, wunschfrei, ruhe, ruhetag,
        ruhezeit, geschlossen, liber, libera, repaus, inchis, repos, rh, ferme, libre, libranza,
        descanso, cerrado, riposo, vrij, folga""",
    work="""work, working, on, on duty, in, present, off site, office, remote, wfh, home office,
        training, course, meeting, study, schulung, fortbildung, formation, formacion""",
    absent="ne, not employed",
)
# These mean nothing among other words, as in "Away day" or "Work accident".
ONLY_ALONE = {"annual", "away", "unpaid", "medical", "on", "in", "work", "working", "study"}
PLAIN_WORK = frozenset({"", "work", "working", "x", "on", "in", "yes", "true", "present"})
# Each of these means off in some rotas, and at work in others.
DOUBTFUL_MARKS = frozenset(
    {"", "x", "×", "0", "0.0", "0,0", "-", "--", "–", "—", "/", ".", "n/a", "bh", "ph", "ml"}
    | {"0.00", "0,00", "0:00", "00:00", "true", "false", "yes", "no"}
)
WORDS = _meanings(
    everyone="""everyone, everybody, all, all staff, any, anyone, staff, people, workers, alle,
        toti, tous, todos, tutti""",
    closed="closed, geschlossen, inchis, ferme, cerrado, chiuso, gesloten",
    holiday="holiday, holidays, public holiday, bank holiday, feiertag, sarbatoare, ferie, festivo",
    legend="key, legend, codes, legende, legenda",
    remark="""in charge, on call, duty manager, events, event, deliveries, delivery, meetings,
        opening times, day notes""",
    nobody="""unfilled, open, open shift, open shifts, unassigned, vacant, vacancy, tbc, tbd, none,
        nobody, n a, to be filled, uncovered, agency, relief, bank, extra, spare,
        cost, costs, wages, sales, budget, offen, unbesetzt""",
    yes="yes, y, x, 1, true, ja, da, oui, si",
    no="no, n, 0, false, nein, nu, non",
)
# Headings over a yes or a no that name a skill, where "Active" or "Union member" do not.
SKILL = re.compile(
    r"\b(key ?holders?|first aid(er)?|fire (warden|marshal)|fork ?lift|driver|senior|nurse"
    r"|in charge|lead(er)?|trained|certified|qualified|licen[cs]ed?|ersthelfer|prim ajutor)\b"
)
SHIFT = re.compile(
    r"(early|earlie|late|day|long day|night|mid|middle|twilight|morning|afternoon|evening|am|pm"
    r"|fruh|spat|tag|nacht|dimineata|noapte|matin|apres midi|soir|nuit|manana|tarde|noche|manha"
    r"|noite|mattina|pomeriggio|notte)s?( ?shift| ?dienst| ?schicht)?( ?\d)?|shift ?\w"
    r"|\d\d? \d\d \d\d? \d\d"
)
HALF = re.compile(
    r"(?i)½|\b1/2\b|\b0[.,]5\b|\bhalf( ?day)?\b|\bhalb\w*|\b[ap]m\b|\b(morning|afternoon)\b"
)
GRANTED = re.compile(r"approved|granted|confirmed|taken|booked|genehmigt|aprobat|valide|aprobad")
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


def narrow(text: str) -> str:
    """With plain letters and digits for the wide ones that East Asian keyboards type."""
    return text.translate(WIDE)


def key_of(text: str) -> str:
    return fold(text).replace(" ", "")


def means(text: str, meaning: str) -> bool:
    return WORDS.get(key_of(text)) == meaning


def is_tick(text: str) -> bool:
    return means(text, "yes") or text in ("✓", "✔")


def is_total(text: str) -> bool:
    return bool(TOTAL.search(fold(text)))


def is_shift_word(text: str) -> bool:
    return bool(SHIFT.fullmatch(fold(text)))


def kind_of_leave(text: str) -> str:
    """As in `KINDS_OF_LEAVE`, or "" if no word of it is known. "Sick leave" is not annual leave."""
    if whole := KINDS_OF_LEAVE.get(key_of(text)):
        return whole
    kinds = [KINDS_OF_LEAVE.get(word, "") for word in fold(text).split() if not word.isdigit()]
    if special := next((kind for kind in ("sick", "unpaid", "other") if kind in kinds), ""):
        return special
    # "Summer holiday" is annual leave, but "Study leave" is not.
    named = {*fold(text).split()} & {"annual", "holiday", "holidays", "vacation", "paid", "al"}
    is_public = re.search(r"bank|public", fold(text))
    return "annual" if {*kinds} == {"annual"} or (named and not is_public) else ""


def half_in(text: str) -> str:
    """The half of a day that it names, as "am" or "pm". A half with no name is the morning."""
    if not HALF.search(text := narrow(text)):
        return ""
    return "pm" if re.search(r"(?i)\bpm\b|afternoon|nachmittag", text) else "am"


def without_half(text: str) -> str:
    """The type of leave in "½ AL" or "Holiday (afternoon)"."""
    rest = " ".join(re.sub(r"\( *\)", "", HALF.sub(" ", text)).split()).strip(" -,/")
    return rest if half_in(text) else text


def is_unnamed_half(text: str) -> bool:
    return half_in(text) == "am" and not re.search(r"(?i)\bam\b|morning|vormittag", text)
