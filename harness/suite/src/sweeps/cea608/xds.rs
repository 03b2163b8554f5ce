//! Every XDS type, and every value of the tables that its packets use (CTA-608-E 9.5).

use super::case::{Case, Choice, join};

/// Table 17, from 0x20.
const KEYWORDS: &str = "Education,Entertainment,Movie,News,Religious,Sports,OTHER,Action,\
    Advertisement,Animated,Anthology,Automobile,Awards,Baseball,Basketball,Bulletin,Business,\
    Classical,College,Combat,Comedy,Commentary,Concert,Consumer,Contemporary,Crime,Dance,\
    Documentary,Drama,Elementary,Erotica,Exercise,Fantasy,Farm,Fashion,Fiction,Food,Football,\
    Foreign,Fund Raiser,Game/Quiz,Garden,Golf,Government,Health,High School,History,Hobby,Hockey,\
    Home,Horror,Information,Instruction,International,Interview,Language,Legal,Live,Local,Math,\
    Medical,Meeting,Military,Miniseries,Music,Mystery,National,Nature,Police,Politics,Premier,\
    Prerecorded,Product,Professional,Public,Racing,Reading,Repair,Repeat,Review,Romance,Science,\
    Series,Service,Shopping,Soap Opera,Special,Suspense,Talk,Technical,Tennis,Travel,Variety,\
    Video,Weather,Western";

/// Tables 20, 22 and 23.
const MPA: &[&str] = &["N/A", "G", "PG", "PG-13", "R", "NC-17", "X", "Not Rated"];
const CANADIAN_ENGLISH: &[&str] = &["E", "C", "C8+", "G", "PG", "14+", "18+"];
const CANADIAN_FRENCH: &[&str] = &["E", "G", "8 ans +", "13 ans +", "16 ans +", "18 ans +"];
/// Table 21: each age rating, and the flags that it allows.
const US_TV: [(&str, &str); 8] = [
    ("None", ""),
    ("TV-Y", ""),
    ("TV-Y7", "V"),
    ("TV-G", ""),
    ("TV-PG", "DLSV"),
    ("TV-14", "DLSV"),
    ("TV-MA", "LSV"),
    ("None", ""),
];

/// Tables 25, 26, 28, 30 and 31.
const LANGUAGES: &str = "unknown english spanish french german italian other none";
const MAIN_AUDIO: &str =
    "unknown mono simulated-stereo true-stereo stereo-surround data-service other none";
const SECOND_AUDIO: &str =
    "unknown mono video-descriptions non-program-audio special-effects data-service other none";
const SERVICES: &str = "CC1 T1 CC2 T2 CC3 T3 CC4 T4";
const CGMS: &str = "copy-freely no-more-copies copy-once copy-never";
const APS: &str = "off psp psp-2-line psp-4-line";

/// A type, a packet's characters, and what they say.
type Sample = (u8, &'static str, &'static str);

const PROGRAM: &[Sample] = &[
    (0x01, "4f 46 42 47", "type=program-id month=7 day=2 hour=6 minute=15"),
    (0x02, "6d 40", "type=length hours=0 minutes=45"),
    (0x03, "51 75 69 7a", "type=title text=Quiz"),
    (0x04, "21 48", "type=program-type keywords.1=Game/Quiz"),
    (0x05, "48 43", "type=rating rating=TV-G"),
    (0x06, "49 7f", "type=audio-services main.type=mono sap.type=none"),
    (0x07, "48 54", "type=caption-services services.1.service=CC3"),
    (0x08, "58 40", "type=copy-control cgms=copy-never"),
    (0x0C, "00 00 00 00 00 00 40 41 00 00", "type=length hours=1 composite=1"),
    (0x0D, "00 00 00 00 53 7f 00 00 00 00 00 00 00 00", "main.language=spanish composite=2"),
];
const CHANNEL: &[Sample] = &[
    (0x01, "4e 65 74 00", "type=network-name text=Net"),
    (0x02, "57 58 59 5a", "type=call-letters text=WXYZ"),
    (0x03, "40 42", "type=tape-delay hours=2 minutes=0"),
    (0x04, "41 40 40 48", "type=tsid id=0x8001"),
];
const MISCELLANEOUS: &[Sample] = &[
    (0x01, "4f 46 42 47 41 4a", "type=time-of-day utc=2000-07-02T06:15 weekday=sunday"),
    (0x02, "4f 46 42 47 5e 40", "type=impulse-capture start.day=2 length.minutes=30"),
    (0x03, "4f 70", "type=data-location locations.1.line=16"),
    (0x04, "46 00", "type=time-zone hours=6"),
    (0x40, "7f 7f", "type=out-of-band-channel number=4095"),
    (0x41, "7f 4f", "type=channel-map-pointer number=1023"),
    (0x42, "41 40 7f 00", "type=channel-map-header count=1 version=63"),
    (0x43, "42 60 43 40", "type=channel-map user=2 tune=3"),
];
const PUBLIC_SERVICE: &[Sample] = &[
    (0x01, "52 57 54 2d 31 30 31 30 30 31 2d 00 2b 30 31 2d", "event=RWT minutes=15"),
    (0x02, "54 45 53 54", "type=weather-message text=TEST"),
];

const SILENT: Choice =
    Choice { name: "silent", why: "A decoder need not report a packet that it does not know." };

fn case(name: &str, checks: &str, says: &str, features: &str) -> Case {
    Case::new(&format!("sweep.xds.{name}"), "XDS", checks, says)
        .with(&format!("needs 608.xds.title\nfeature {features}"))
}

/// Sends a packet, and requires one record with these fields, or none.
fn packet(case: &mut Case, class: &str, code: u8, hex: &str, fields: Option<&str>) {
    let commands = format!("XDS class={class} type={code} hex=\"{hex}\"");
    let expected = fields.map_or("blank".to_owned(), |fields| format!("RECORD {fields}"));
    let pairs = 2 + hex.split(' ').count().div_ceil(2);
    case.point(&format!("{class} {code:02x}: {hex}"), &commands, pairs, &expected);
}

/// A Current class packet of two binary characters.
fn binary(case: &mut Case, code: u8, [first, second]: [u8; 2], fields: Option<&str>) {
    packet(case, "current", code, &format!("{:02x} {:02x}", 0x40 | first, 0x40 | second), fields);
}

fn numbered(table: &'static str) -> impl Iterator<Item = (u8, &'static str)> {
    (0..).zip(table.split(' '))
}

fn types() -> Vec<Case> {
    let program = "xds-schedule xds-program-type xds-ratings xds-services xds-copy-control \
                   xds-composite xds-description";
    let classes = [
        ("current", PROGRAM, program),
        ("future", PROGRAM, &format!("{program} xds-future")),
        ("channel", CHANNEL, "xds-station"),
        ("miscellaneous", MISCELLANEOUS, "xds-time xds-pointers xds-out-of-band xds-channel-map"),
        ("public-service", PUBLIC_SERVICE, "xds-weather"),
    ];
    let says = "No type that the standard leaves undefined is taken for one that it defines.";
    let mut undefined = Case::new("sweep.xds.undefined", "XDS", "608.xds-new-types", says)
        .with("needs 608.xds.unknown-type");
    // A decoder that reports nothing must not pass.
    packet(&mut undefined, "current", 0x03, "51 75 69 7a", Some("type=title text=Quiz"));
    let mut leave_undefined = |class: &str, code: u8| {
        let fields = format!("class={class} type=undefined code={code}");
        packet(&mut undefined, class, code, "41 42 43 44", Some(&fields));
        undefined.or(SILENT, "blank");
    };

    let mut cases = Vec::new();
    for (class, samples, features) in classes {
        let says = format!("Each type of the {class} class is read.");
        let mut defined = case(class, "608.xds-classes", &says, features);
        for code in 0x01..=0x7F {
            let describes = samples == PROGRAM && (0x10..=0x17).contains(&code);
            if let Some((_, hex, fields)) = samples.iter().find(|sample| sample.0 == code) {
                packet(&mut defined, class, code, hex, Some(&format!("class={class} {fields}")));
            } else if describes {
                let fields = format!("class={class} type=description row={} text=Row", code - 0xF);
                packet(&mut defined, class, code, "52 6f 77 00", Some(&fields));
            } else if code < 0x40 && class != "future" {
                // Higher types are out-of-band, and Future ones wait for a Program ID.
                leave_undefined(class, code);
            }
        }
        cases.push(defined);
    }
    for class in ["reserved", "private"] {
        (0x01..0x40).for_each(|code| leave_undefined(class, code));
    }
    cases.push(undefined);
    cases
}

fn keywords() -> Case {
    let says = "Each of the 96 program type codes gives its keyword.";
    let mut case = case("keywords", "608.program-type", says, "xds-program-type");
    for (code, keyword) in (0x20_u8..).zip(KEYWORDS.split(',')) {
        // A basic keyword must come first.
        let (hex, index) = match code {
            ..=0x26 => (format!("{code:02x} 00"), 0),
            _ => (format!("21 {code:02x}"), 1),
        };
        packet(&mut case, "current", 0x04, &hex, Some(&format!("keywords.{index}=\"{keyword}\"")));
    }
    case
}

/// Sends each of a system's eight levels in the character that holds them.
fn levels(case: &mut Case, system: &str, names: &[&str], place: impl Fn(u8) -> [u8; 2]) {
    for level in 0..8 {
        let name = names.get(usize::from(level));
        let fields = name.map(|name| format!("system={system} rating=\"{name}\""));
        binary(case, 0x05, place(level), fields.as_deref());
    }
}

fn ratings() -> [Case; 4] {
    let says = "Each MPA rating is read, in both of its systems.";
    let mut mpa = case("mpa-ratings", "608.rating-mpa", says, "xds-ratings");
    levels(&mut mpa, "mpa", MPA, |level| [level, 0]);
    levels(&mut mpa, "mpa", MPA, |level| [0x10 | level, 0]);

    let says = "Each Canadian rating is read, and each unassigned level is dropped.";
    let checks = "608.rating-canadian-english 608.rating-canadian-french";
    let mut canadian = case("canadian-ratings", checks, says, "xds-ratings canadian-ratings");
    levels(&mut canadian, "ca-en", CANADIAN_ENGLISH, |level| [0x18, level]);
    levels(&mut canadian, "ca-fr", CANADIAN_FRENCH, |level| [0x38, level]);

    let says = "Each U.S. age rating is read with each set of flags that it allows.";
    let mut valid = case("us-ratings", "608.rating-us-tv", says, "xds-ratings");
    let says = "Each U.S. age rating is dropped with each set of flags that it does not allow.";
    let mut invalid = case("invalid-us-ratings", "608.invalid-rating-ignored", says, "xds-ratings");
    for (level, (age, allowed)) in (0..).zip(US_TV) {
        for bits in 0..16_u8 {
            let set =
                ["D", "L", "S", "V"].into_iter().zip(0..).filter(|(_, bit)| bits >> bit & 1 == 1);
            let flags: Vec<_> = set.map(|(flag, _)| flag).collect();
            let characters = [0x08 | (bits & 1) << 5, bits >> 1 << 3 | level];
            if !flags.iter().all(|flag| allowed.contains(flag)) {
                binary(&mut invalid, 0x05, characters, None);
                continue;
            }
            let name = match (age, flags.join(",")) {
                (_, flags) if flags.is_empty() => age.to_owned(),
                ("TV-Y7", _) => "TV-Y7-FV".to_owned(),
                (_, flags) => format!("{age}-{flags}"),
            };
            binary(&mut valid, 0x05, characters, Some(&format!("system=us-tv name=\"{name}\"")));
        }
    }
    binary(&mut invalid, 0x05, [0x08, 3], Some("rating=TV-G"));
    [mpa, canadian, valid, invalid]
}

fn services() -> Case {
    let says = "Each language is read with each audio type and each caption service.";
    let checks = "608.audio-services 608.caption-services";
    let mut case = case("services", checks, says, "xds-services");
    for (high, language) in numbered(LANGUAGES) {
        let kinds = numbered(MAIN_AUDIO).zip(SECOND_AUDIO.split(' ')).zip(SERVICES.split(' '));
        for (((low, main), second), service) in kinds {
            let value = high << 3 | low;
            let audio = format!(
                "main.language={language} main.type={main} sap.language={language} sap.type={second}"
            );
            binary(&mut case, 0x06, [value, value], Some(&audio));
            let captions = format!("services.0.service={service} services.0.language={language}");
            packet(
                &mut case,
                "current",
                0x07,
                &format!("{:02x} 00", 0x40 | value),
                Some(&captions),
            );
        }
    }
    case
}

fn copy_control() -> Case {
    let says = "Each combination of the copy control fields is read.";
    let mut case = case("copy-control", "608.copy-control", says, "xds-copy-control");
    for (high, cgms) in numbered(CGMS) {
        for (low, aps) in numbered(APS) {
            for (source, control) in [(false, false), (false, true), (true, false), (true, true)] {
                let fields = format!(
                    "cgms={cgms} aps={aps} analog_source={source} redistribution_control={control}"
                );
                let characters = [high << 3 | low << 1 | u8::from(source), u8::from(control)];
                binary(&mut case, 0x08, characters, Some(&fields));
            }
        }
    }
    case
}

pub(super) fn write() -> String {
    join(types().into_iter().chain(ratings()).chain([keywords(), services(), copy_control()]))
}
