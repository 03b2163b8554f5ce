//! The names that XDS codes stand for.

/// Program Type keywords from 0x20 (CTA-608-E Table 17).
#[rustfmt::skip]
pub const KEYWORDS: [&str; 96] = [
    "Education", "Entertainment", "Movie", "News", "Religious", "Sports", "OTHER", "Action",
    "Advertisement", "Animated", "Anthology", "Automobile", "Awards", "Baseball", "Basketball",
    "Bulletin", "Business", "Classical", "College", "Combat", "Comedy", "Commentary", "Concert",
    "Consumer", "Contemporary", "Crime", "Dance", "Documentary", "Drama", "Elementary", "Erotica",
    "Exercise", "Fantasy", "Farm", "Fashion", "Fiction", "Food", "Football", "Foreign",
    "Fund Raiser", "Game/Quiz", "Garden", "Golf", "Government", "Health", "High School", "History",
    "Hobby", "Hockey", "Home", "Horror", "Information", "Instruction", "International", "Interview",
    "Language", "Legal", "Live", "Local", "Math", "Medical", "Meeting", "Military", "Miniseries",
    "Music", "Mystery", "National", "Nature", "Police", "Politics", "Premier", "Prerecorded",
    "Product", "Professional", "Public", "Racing", "Reading", "Repair", "Repeat", "Review",
    "Romance", "Science", "Series", "Service", "Shopping", "Soap Opera", "Special", "Suspense",
    "Talk", "Technical", "Tennis", "Travel", "Variety", "Video", "Weather", "Western",
];

/// Weather and emergency events (Table 44).
#[rustfmt::skip]
pub const EVENTS: [(&str, &str); 53] = [
    ("ADR", "Administrative Message"), ("AVA", "Avalanche Watch"), ("AVW", "Avalanche Warning"),
    ("BZW", "Blizzard Warning"), ("CAE", "Child Abduction Emergency"),
    ("CDW", "Civil Danger Warning"), ("CEM", "Civil Emergency Message"),
    ("CFA", "Coastal Flood Watch"), ("CFW", "Coastal Flood Warning"), ("DFW", "Dust Storm Warning"),
    ("DMO", "Practice/Demo Warning"), ("EAN", "Emergency Action Notification"),
    ("EAT", "Emergency Action Termination"), ("EQW", "Earthquake Warning"),
    ("EVI", "Evacuation Immediate"), ("FFA", "Flash Flood Watch"), ("FFS", "Flash Flood Statement"),
    ("FFW", "Flash Flood Warning"), ("FLA", "Flood Watch"), ("FLS", "Flood Statement"),
    ("FLW", "Flood Warning"), ("FRW", "Fire Warning"), ("HLS", "Hurricane Statement"),
    ("HMW", "Hazardous Materials Warning"), ("HUA", "Hurricane Watch"),
    ("HUW", "Hurricane Warning"), ("HWA", "High Wind Watch"), ("HWW", "High Wind Warning"),
    ("LAE", "Local Area Emergency"), ("LEW", "Law Enforcement Warning"),
    ("NIC", "National Information Center"), ("NMN", "Network Message Notification"),
    ("NPT", "National Periodic Test"), ("NUW", "Nuclear Power Plant Warning"),
    ("RHW", "Radiological Hazard Warning"), ("RMT", "Required Monthly Test"),
    ("RWT", "Required Weekly Test"), ("SMW", "Special Marine Warning"),
    ("SPS", "Special Weather Statement"), ("SPW", "Shelter in Place Warning"),
    ("SVA", "Severe Thunderstorm Watch"), ("SVR", "Severe Thunderstorm Warning"),
    ("SVS", "Severe Weather Statement"), ("TOA", "Tornado Watch"),
    ("TOE", "911 Telephone Outage Emergency"), ("TOR", "Tornado Warning"),
    ("TRA", "Tropical Storm Watch"), ("TRW", "Tropical Storm Warning"), ("TSA", "Tsunami Watch"),
    ("TSW", "Tsunami Warning"), ("VOW", "Volcano Warning"), ("WSA", "Winter Storm Watch"),
    ("WSW", "Winter Storm Warning"),
];
