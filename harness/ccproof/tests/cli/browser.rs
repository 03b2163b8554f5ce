//! Chromium, driven through its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync --window-size=1000,800";

pub struct Browser {
    child: Child,
    messages: Receiver<Value>,
    calls: u64,
    session: Option<Value>,
    /// Every address that the page has asked for.
    pub requests: Vec<String>,
    _profile: TempDir,
}

fn listen(pipe: ChildStdout) -> Receiver<Value> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut messages = BufReader::new(pipe).split(0).map_while(Result::ok);
        messages.try_for_each(|it| sender.send(serde_json::from_slice(&it).unwrap_or_default()))
    });
    receiver
}

impl Browser {
    /// `CHROMIUM` names the program, if it is not `chromium`.
    pub fn open(page: &Path) -> Self {
        let profile = tempfile::tempdir().expect("a temporary folder");
        let is_root = profile.path().metadata().is_ok_and(|it| it.uid() == 0);
        // The pipe is descriptors 3 and 4, which only a shell can hand over without `unsafe`.
        let mut child = Command::new("sh")
            .args([
                "-c",
                r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 </dev/null >/dev/null"#,
                "sh",
            ])
            .args(FLAGS.split_whitespace())
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("sh starts");
        let messages = listen(child.stdout.take().expect("a pipe"));
        let mut browser = Self {
            child,
            messages,
            calls: 0,
            session: None,
            requests: Vec::new(),
            _profile: profile,
        };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let target = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", target)["sessionId"].take());
        browser.call("Runtime.enable", json!({}));
        browser.call("Network.enable", json!({}));
        browser.visit(page);
        browser
    }

    pub fn visit(&mut self, page: &Path) {
        self.eval("window.left = true");
        self.call("Page.navigate", json!({"url": format!("file://{}", page.display())}));
        self.wait_for("!window.left && document.readyState === 'complete'");
    }

    /// Fails the test if the page's script has thrown.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        let pipe = self.child.stdin.as_mut().expect("a pipe");
        pipe.write_all(format!("{call}\0").as_bytes()).expect("Chromium is running");
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium answers");
            assert_ne!(message["method"], "Runtime.exceptionThrown", "{message}");
            if message["method"] == "Network.requestWillBeSent" {
                self.requests.extend(message["params"]["request"]["url"].as_str().map(Into::into));
            } else if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let call = json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        let mut result = self.call("Runtime.evaluate", call);
        assert!(result["exceptionDetails"].is_null(), "{expression}: {result}");
        result["result"]["value"].take()
    }

    pub fn wait_for(&mut self, condition: &str) {
        wait_until(condition, || self.eval(condition) == true);
    }

    /// The text of each element that matches and is not hidden.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let all = format!("[...document.querySelectorAll({selector:?})]");
        let texts =
            format!("{all}.filter(it => !it.closest('[hidden]')).map(it => it.textContent)");
        serde_json::from_value(self.eval(&texts)).expect("a list of strings")
    }

    /// Presses keys, by their names in a `KeyboardEvent`, with `Space` for the space bar.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let (key, code, text) = match key {
                "Tab" => (key, 9, ""),
                "Enter" => (key, 13, "\r"),
                "Space" => (" ", 32, " "),
                "ArrowDown" => (key, 40, ""),
                _ => (key, 0, key),
            };
            for kind in ["keyDown", "keyUp"] {
                let event =
                    json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text});
                self.call("Input.dispatchKeyEvent", event);
            }
        }
    }

    pub fn type_in(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }

    /// A PNG of the element that a script expression gives.
    pub fn picture(&mut self, element: &str) -> Vec<u8> {
        self.eval(&format!("{element}.scrollIntoView(); new Promise(requestAnimationFrame)"));
        let clip = self.eval(&format!(
            "(({{x, y, width, height}}) => ({{x: x + scrollX, y: y + scrollY, width, height, scale: 1}}))\
             ({element}.getBoundingClientRect())"
        ));
        let shot = self.call("Page.captureScreenshot", json!({"clip": clip}));
        BASE64_STANDARD.decode(shot["data"].as_str().expect("a picture")).expect("base 64")
    }
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "this never came true: {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends, with its children, when its pipe closes.
        drop(self.child.stdin.take());
        let start = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(50));
        }
        let _ = self.child.kill();
    }
}
