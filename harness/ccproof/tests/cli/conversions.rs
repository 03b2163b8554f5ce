//! What `convert` sends for new 608 and 708 captions, against golden/convert/.

use rstest::rstest;

use crate::sandbox::Sandbox;

/// Styles, characters outside ASCII, a row too long, cues that touch, one blank frame, a position.
const SRT: &str = "\
1
00:00:02,002 --> 00:00:04,004
Plain, <i>italic</i> and <font color=\"yellow\">yellow</font>

2
00:00:04,004 --> 00:00:05,972
♪ Über den Wolken, a row too long for the grid

3
00:00:06,006 --> 00:00:08,008
{\\an8}At the top
";

/// A pop-on caption with a red word, then two rows of roll-up, then paint-on with a Backspace.
const SCC: &str = "\
Scenarist_SCC V1.0

00:00:01:00\t9420 9420 9452 9452 d04f d080 91a8 91a8 5245 c480 942f 942f

00:00:03:00\t942c 942c

00:00:04:00\t9425 9425 94ad 94ad 94e0 94e0 4fce 4580

00:00:05:00\t94ad 94ad 94e0 94e0 5457 4f80

00:00:06:00\t942c 942c

00:00:07:00\t9429 9429 9140 9140 c1c2 5880 94a1 94a1 4380

00:00:09:00\t942c 942c
";

#[rstest]
#[case("subtitles-to-608", SRT, "CC1")]
#[case("subtitles-to-708", SRT, "S1")]
#[case("608-to-708", SCC, "S1")]
fn new_captions_are_as_recorded(#[case] name: &str, #[case] input: &str, #[case] into: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("in", input);
    let said = sandbox.ok(&format!("convert in out.cdp --into {into}")).err;
    assert_eq!(said, "");
    sandbox.ok("check out.cdp --fail-on note");
    let sent = sandbox.ok(&format!("inspect out.cdp -c {into} --layer code,characters,coding")).out;
    let back = sandbox.ok(&format!("convert out.cdp - -c {into} --to vtt")).out;
    insta::with_settings!({
        snapshot_path => "../../../../golden/convert",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, format!("# Input\n\n{input}\n# Sent\n\n{sent}\n# Read back\n\n{back}"));
    });
}
