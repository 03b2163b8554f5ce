use rstest::rstest;

use super::*;

/// An RFC 8331 payload with one ancillary packet on line 9, behind its RTP header.
fn rtp(sequence: u16, timestamp: u32, words: &[u16]) -> Vec<u8> {
    let bits: String = words.iter().map(|word| format!("{word:010b}")).collect();
    let bits = format!("0{:011b}{:020b}{bits:0<len$}", 9, 0, len = bits.len().next_multiple_of(32));
    let data =
        (0..bits.len()).step_by(8).map(|at| u8::from_str_radix(&bits[at..at + 8], 2).unwrap());
    let len = bits.len() / 8;
    let header =
        hex(&format!("80E4 {sequence:04X} {timestamp:08X} 00000000  0000 {len:04X} 01000000"));
    header.into_iter().chain(data).collect()
}

/// Ethernet with a VLAN tag, IPv4 to 233.252.0.1, and UDP.
fn ethernet(port: u16, payload: &[u8]) -> Vec<u8> {
    let (ip, udp) = (payload.len() + 28, payload.len() + 8);
    let headers = format!(
        "01005E7C0001 020000000001 8100 0064 0800  4500 {ip:04X} 0000 4000 4011 0000 C0000201 E9FC0001  \
         1388 {port:04X} {udp:04X} 0000"
    );
    [&hex(&headers), payload].concat()
}

fn pcap(frames: &[Vec<u8>]) -> Vec<u8> {
    let record =
        |frame: &Vec<u8>| [hex(&format!("{:016X} {1:08X} {1:08X}", 0, frame.len())), frame.clone()];
    let header = hex("A1B2C3D4 0002 0004 00000000 00000000 0000FFFF 00000001");
    [header].into_iter().chain(frames.iter().flat_map(record)).flatten().collect()
}

fn pcapng(frames: &[Vec<u8>]) -> Vec<u8> {
    let block = |kind: u32, mut body: Vec<u8>| {
        body.resize(body.len().next_multiple_of(4), 0);
        let len = (body.len() as u32 + 12).to_le_bytes();
        [&kind.to_le_bytes(), &len, body.as_slice(), &len].concat()
    };
    let packet = |frame: &Vec<u8>| {
        let len = (frame.len() as u32).to_le_bytes();
        block(6, [&[0; 12], &len[..], &len, frame].concat())
    };
    let start = [
        block(0x0A0D_0D0A, hex("4D3C2B1A 0100 0000 FFFFFFFFFFFFFFFF")),
        block(1, hex("0100 0000 00000000")),
    ];
    start.into_iter().chain(frames.iter().map(packet)).flatten().collect()
}

/// One datagram for each unit. The timestamp wraps on the way.
fn datagrams(units: &[Unit<'_>], port: u16) -> Vec<Vec<u8>> {
    let cdps = write(Format::Cdp, units, "");
    let datagram = |(cdp, index): (&[u8], u16)| {
        let timestamp = (3003 * u32::from(index)).wrapping_sub(5000);
        ethernet(port, &rtp(index.wrapping_sub(2), timestamp, &ancillary(0x61, 1, cdp)))
    };
    cdps.chunks(cdps.len() / units.len()).zip(0..).map(datagram).collect()
}

pub fn sample() -> Vec<u8> {
    pcapng(&datagrams(&programme(NTSC, 4), 5004))
}

#[rstest]
fn both_kinds_of_capture_are_read(#[values(pcap, pcapng)] capture: fn(&[Vec<u8>]) -> Vec<u8>) {
    let units = programme(NTSC, 5);
    let file = capture(&datagrams(&units, 5004));
    assert_eq!(Format::detect(&file), Some(Format::Pcap));
    let got = read(Format::Pcap, &file, "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec![]));
    let cut = read(Format::Pcap, &file[..file.len() - 9], "");
    assert_eq!((cut.units.len(), cut.rules()), (4, vec!["carrier.truncated"]));
}

#[test]
fn a_repeated_datagram_is_decoded_once() {
    let units = programme(NTSC, 3);
    let sent = datagrams(&units, 5004);
    let got = read(Format::Pcap, &pcap(&[0, 1, 1, 2].map(|index| sent[index].clone())), "");
    assert_eq!((got.said(), got.rules()), (said(&units), vec!["rtp.sequence-gap"]));
}

#[test]
fn other_streams_are_named_and_can_be_chosen() {
    let (first, second) = (programme(NTSC, 2), programme(NTSC, 3));
    let file = pcap(&[datagrams(&first, 5004), datagrams(&second, 5006)].concat());
    let got = read(Format::Pcap, &file, "");
    assert_eq!((got.said(), got.rules()), (said(&first), vec!["rtp.other-stream"]));
    assert!(got.findings[0].detail.ends_with("--set pcap-stream=233.252.0.1:5006"));
    assert_eq!(read(Format::Pcap, &file, "pcap-stream=233.252.0.1:5006").said(), said(&second));
}

#[rstest]
#[case::length(61, 0x04, &["rtp.payload-header"])]
#[case::field(63, 0x40, &["rtp.payload-header"])]
#[case::bit_9_of_the_did(70, 0x80, &["anc.parity"])]
#[case::bit_8_of_the_did(70, 0x40, &["anc.parity", "anc.checksum"])]
fn damage_costs_no_captions(#[case] byte: usize, #[case] bits: u8, #[case] expected: &[&str]) {
    let units = programme(NTSC, 3);
    let mut sent = datagrams(&units, 5004);
    sent[1][byte] ^= bits;
    let got = read(Format::Pcap, &pcap(&sent), "");
    assert_eq!((got.said(), got.rules().as_slice()), (said(&units), expected));
}

#[test]
fn b37_packets_pass_unchecked() {
    let mut words = ancillary(0x5F, 0xDF, &[7; 255]);
    words[9] ^= 0x155;
    let got = read(Format::Pcap, &pcap(&[ethernet(5004, &rtp(0, 0, &words))]), "");
    assert_eq!(got.findings, []);
    assert_eq!(got.units[0].payload, Payload::Ancillary { line: 9, words: words.into() });
}

#[test]
fn only_so_many_streams_are_named() {
    let frames: Vec<_> = (0..70).flat_map(|port| datagrams(&programme(NTSC, 1), port)).collect();
    assert_eq!(read(Format::Pcap, &pcap(&frames), "").rules(), ["rtp.other-stream"; 64]);
}

#[test]
fn an_endless_record_is_refused() {
    let file = [pcap(&[]), hex("0000000000000000 7FFFFFFF 7FFFFFFF")].concat();
    let expected = "byte 24: the record's length is over the limit of 1048576";
    assert_eq!(refusal(Format::Pcap, &file), expected);
}

#[rstest]
fn only_so_many_interfaces_are_known(#[values(65_535, 65_536)] others: usize) {
    let file = sample();
    // Interfaces of another link type come before the one that has the packet.
    let (section, ethernet, mut packet) = (&file[..28], &file[28..48], file[48..].to_vec());
    let other = hex("01000000 14000000 FFFF0000 00000000 14000000").repeat(others);
    packet[8..12].copy_from_slice(&(others as u32).to_le_bytes());
    let got = try_read(Format::Pcap, &[section, &other, ethernet, &packet].concat(), "");
    assert_eq!(got.map_or(0, |got| got.units.len()), usize::from(others < 65_536));
}
