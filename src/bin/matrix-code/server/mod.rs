//! `workbench`: serves the page to this computer alone, and passes its questions to the engine.

mod disk;
pub mod engine;
mod guard;

use std::convert::Infallible;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::{Method, Request, StatusCode};
use hyper_util::rt::TokioIo;
use matrix_code::{Error, Result};
use tokio::net::TcpListener;

use disk::Disk;
use guard::Guard;

/// The longest question, or file to save, in bytes.
const LONGEST_BODY: usize = 64 << 20;

type Response = hyper::Response<Full<Bytes>>;
/// A refusal, and why.
type Refusal = (StatusCode, String);

struct Server {
    guard: Guard,
    disk: Option<Disk>,
}

/// Runs until the process is ended.
pub fn serve(file: Option<PathBuf>, opens_browser: bool) -> Result<Infallible> {
    let disk = file.map(Disk::new).transpose()?;
    let failed =
        |cause: std::io::Error| Error::Invalid(format!("the workbench cannot start: {cause}"));
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_io().build().map_err(failed)?;
    runtime.block_on(listen(disk, opens_browser)).map_err(failed)
}

async fn listen(disk: Option<Disk>, opens_browser: bool) -> std::io::Result<Infallible> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let server = Arc::new(Server { guard: Guard::new(listener.local_addr()?)?, disk });
    let address = server.guard.address();
    writeln!(std::io::stdout(), "{address}")?;
    eprintln!("The workbench is at that address, for this computer alone. Ctrl-C ends it.");
    if opens_browser && open::that_detached(&address).is_err() {
        eprintln!("No browser could be started; paste the address into one.");
    }
    loop {
        let Ok((stream, _)) = listener.accept().await else { continue };
        // A keystroke's small answer must not wait for the system to fill a packet.
        _ = stream.set_nodelay(true);
        let server = server.clone();
        tokio::spawn(async move {
            let service = hyper::service::service_fn(|request| server.respond(request));
            _ = http1::Builder::new().serve_connection(TokioIo::new(stream), service).await;
        });
    }
}

impl Server {
    async fn respond(&self, request: Request<Incoming>) -> Result<Response, Infallible> {
        let mut response = self.route(request).await.unwrap_or_else(|(status, why)| {
            let mut refusal = reply("text/plain; charset=utf-8", why);
            *refusal.status_mut() = status;
            refusal
        });
        for (name, value) in [
            (header::CACHE_CONTROL, "no-store"),
            (header::REFERRER_POLICY, "same-origin"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::X_FRAME_OPTIONS, "DENY"),
        ] {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        Ok(response)
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Response, Refusal> {
        let (head, body) = request.into_parts();
        let place =
            self.guard.admit(&head).map_err(|why| (StatusCode::FORBIDDEN, why.to_owned()))?;
        let body = whole(body).await?;
        let json = |text: String| reply("application/json", text);
        match (&head.method, place, &self.disk) {
            (&Method::GET, "", _) => {
                Ok(reply("text/html; charset=utf-8", matrix_code::workbench::page()))
            }
            (&Method::POST, "ask", disk) => {
                Ok(json(engine::ask(&body, disk.as_ref().map(Disk::path)).await?))
            }
            (&Method::GET, "file", None) => Ok(json("null".into())),
            (&Method::GET, "file", Some(disk)) => Ok(json(disk.open()?)),
            (&Method::PUT, "file", Some(disk)) => {
                let seen = head.headers.get(header::IF_MATCH).and_then(|value| value.to_str().ok());
                Ok(json(disk.save(&body, seen.unwrap_or_default())?))
            }
            _ => Err((StatusCode::NOT_FOUND, "there is no such page".into())),
        }
    }
}

async fn whole(body: Incoming) -> Result<Bytes, Refusal> {
    let too_long = || {
        (
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("that passes the limit of {} MiB", LONGEST_BODY >> 20),
        )
    };
    if body.size_hint().lower() > LONGEST_BODY as u64 {
        return Err(too_long());
    }
    Ok(Limited::new(body, LONGEST_BODY).collect().await.map_err(|_| too_long())?.to_bytes())
}

fn reply(content_type: &'static str, body: String) -> Response {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
    response
}
