//! What `matrix-code workbench` serves, and what it refuses.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::support::Folder;

struct Server {
    child: Child,
    host: String,
    secret: String,
}

impl Server {
    fn start(folder: &Folder, file: &str) -> Self {
        let mut command = folder.command(&format!("workbench --no-open {file}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, secret) = address.strip_prefix("http://").unwrap().split_once('/').unwrap();
        assert!(host.starts_with("127.0.0.1:"));
        Self { child, host: host.into(), secret: secret.trim_end_matches('/').into() }
    }

    /// The status and the body. HOST and SECRET in `head` stand for this server's own.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut head = head.replace("HOST", &self.host).replace("SECRET", &self.secret);
        if !head.contains("Content-Length") {
            head += &format!("\nContent-Length: {}", body.len());
        }
        let head = format!("{head}\nConnection: close\n\n").replacen('\n', " HTTP/1.1\n", 1);
        let (mut stream, mut reply) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all((head.replace('\n', "\r\n") + body).as_bytes()).unwrap();
        stream.read_to_string(&mut reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn open(&self) -> Value {
        serde_json::from_str(&self.send("GET /SECRET/file\nHost: HOST", "").1).unwrap()
    }

    fn save(&self, seen: &Value, text: &str) -> (u16, String) {
        let seen = seen["version"].as_str().unwrap_or_default();
        self.send(&format!("PUT /SECRET/file\n{OURS}\nIf-Match: {seen}"), text)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

const OURS: &str = "Host: HOST\nOrigin: http://HOST";

#[test]
fn the_server_gives_its_page_and_answers_it() {
    let folder = Folder::new();
    let server = Server::start(&folder, "thirds.mc");
    assert_eq!(server.send("GET /SECRET/\nHost: HOST", ""), (200, matrix_code::workbench::page()));
    let ask = |question| server.send(&format!("POST /SECRET/ask\n{OURS}"), question);
    let text = r#""fsm m\nlet inner = import \"decimal.mc\"\nS -> H: inner""#;
    let question = format!(r#"{{"ask": "view", "sheet": {{"text": {text}, "is_file": true}}}}"#);
    assert!(ask(&question).1.contains("<svg"));
    assert!(ask("{").1.starts_with(r#"{"error":"#));
    assert_ne!(server.secret, Server::start(&folder, "").secret);
    assert_eq!(server.secret.len(), 32);
}

#[test]
fn the_server_refuses_strangers_and_excess() {
    let folder = Folder::new();
    let (server, before) = (Server::start(&folder, "thirds.mc"), folder.read("thirds.mc"));
    let version = format!("If-Match: {}", server.open()["version"].as_str().unwrap());
    for (status, line, headers) in [
        (403, "GET /", OURS),
        (403, "GET /file", OURS),
        (403, "GET //file", OURS),
        (403, "GET /SECRET0/file", OURS),
        (403, "PUT /00000000000000000000000000000000/file", OURS),
        (403, "GET /SECRET/file", "Host: elsewhere.invalid"),
        (403, "GET /SECRET/file", "Host: HOST\nOrigin: http://elsewhere.invalid"),
        (403, "PUT /SECRET/file", "Host: HOST\nOrigin: http://HOST0"),
        (403, "PUT /SECRET/file", "Host: HOST\nOrigin: null"),
        (403, "PUT /SECRET/file", "Host: HOST"),
        (403, "POST /SECRET/ask", "Host: HOST"),
        (404, "GET /SECRET/gcd.mc", OURS),
        (404, "GET /SECRET/../gcd.mc", OURS),
        (413, "PUT /SECRET/file", &format!("{OURS}\nContent-Length: 70000000")),
        (413, "POST /SECRET/ask", &format!("{OURS}\nContent-Length: 70000000")),
    ] {
        let (given, why) = server.send(&format!("{line}\n{headers}\n{version}"), "");
        assert_eq!(given, status, "{line} {headers}: {why}");
        assert!(!why.contains(&server.secret));
    }
    assert_eq!(folder.read("thirds.mc"), before);
}

#[test]
fn saving_never_overwrites_a_change_on_disk() {
    let folder = Folder::new();
    let server = Server::start(&folder, "new.mc");
    let missing = server.open();
    assert!(missing["name"] == "new.mc" && missing["bytes"].is_null());
    assert_eq!(server.save(&Value::Null, "unseen").0, 412);
    let saved: Value = serde_json::from_str(&server.save(&missing, "first").1).unwrap();
    assert_eq!(folder.read("new.mc"), "first");

    folder.write("new.mc", "theirs");
    assert_eq!(server.save(&saved, "second"), (412, "the file has changed on disk".into()));
    assert_eq!(folder.read("new.mc"), "theirs");
    assert_eq!(server.save(&server.open(), "third").0, 200);
    assert_eq!(folder.read("new.mc"), "third");
    assert_eq!(folder.run("workbench --no-open .").status, 2);
}
