use crate::support::*;

#[test]
fn a_statement_is_shown_on_its_frame_and_a_packet_after_its_management_data() {
    let shown = decode(&play("CS \"字\"\nB37 CS \"幕\""));
    assert_eq!(texts(&shown), [(0, vec!["字".to_owned()]), (33, vec!["幕".to_owned()])]);
}
