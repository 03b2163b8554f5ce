//! An empty folder in which to run the command.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const CCPROOF: &str = env!("CARGO_BIN_EXE_ccproof");

/// Two cases, of which the second builds on the first.
pub const CASES: &str = r#"
case 608.hello
says Text appears at End of Caption.
checks 79.101:(f)(2) shall
channel CC1
@20 RCL PAC row=15 "HELLO" EOC
@45 expect "HELLO"

case 608.world
checks 608:C.7 should
needs 608.hello
channel CC1
@20 RCL PAC row=15 "WORLD" EOC
@45 expect "WORLD"
"#;

pub struct Sandbox(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().expect("a temporary folder"));
        for folder in ["suite", "tmp"] {
            fs::create_dir(sandbox.path(folder)).expect("a folder");
        }
        sandbox.write("suite/two.case", CASES);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).expect("the file is written");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("the file is read")
    }

    /// The names in a folder, in order.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).expect("the folder is read").flatten();
        let mut names: Vec<_> =
            entries.map(|it| it.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        names
    }

    /// Writes `d.toml` for a decoder that is `script`.
    pub fn decoder(&self, input: &str, script: &str) {
        self.write("d.sh", script);
        let file = format!(
            "name = 'stand-in'\ncommand = ['sh', '{{dir}}/d.sh']\ninput = '{input}'\noutput = 'jsonl'\nchannels = ['all']\n"
        );
        self.write("d.toml", file);
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(CCPROOF);
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("TMPDIR", self.path("tmp")).env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs a command under a shell's limits, such as `ulimit -f 1`.
    pub fn run_under(&self, limits: &str, line: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"{limits}; exec "$0" "$@""#), CCPROOF]);
        shell.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        self.finish(shell.env("TMPDIR", self.path("tmp")))
    }

    pub fn run(&self, line: &str) -> Ran {
        self.finish(&mut self.command(line))
    }

    /// Also holds every command to leaving no temporary file.
    pub fn finish(&self, command: &mut Command) -> Ran {
        let output = command.output().expect("ccproof starts");
        assert_eq!(self.names("tmp"), [""; 0]);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// Runs a command that must succeed.
    pub fn ok(&self, line: &str) -> Ran {
        let ran = self.run(line);
        assert_eq!(ran.status, 0, "{line}\n{}{}", ran.out, ran.err);
        ran
    }

    /// The cases of a result file.
    pub fn results(&self, name: &str) -> Vec<Value> {
        let file: Value = serde_json::from_str(&self.read(name)).expect("a result file is JSON");
        file["cases"].as_array().expect("a result file has cases").clone()
    }

    pub fn verdicts(&self, name: &str) -> Vec<String> {
        self.results(name)
            .iter()
            .map(|case| case["verdict"].as_str().unwrap_or("").into())
            .collect()
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// A line of `jsonl` as a shell command.
pub fn shows(text: &str) -> String {
    format!(r#"printf '%s\n' '{{"frame":30,"rows":[{{"text":"{text}"}}]}}'"#)
}
