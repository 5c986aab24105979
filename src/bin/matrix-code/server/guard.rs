//! Who may speak to the server. Any page in the user's browser can reach a local port.

use std::net::SocketAddr;

use hyper::http::request::Parts;
use hyper::{Method, header};

pub struct Guard {
    host: String,
    secret: String,
}

impl Guard {
    pub fn new(address: SocketAddr) -> std::io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
        Ok(Self {
            host: address.to_string(),
            secret: format!("{:032x}", u128::from_le_bytes(bytes)),
        })
    }

    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.host, self.secret)
    }

    /// What follows the secret in the path of a request that may pass.
    pub fn admit<'a>(&self, request: &'a Parts) -> Result<&'a str, &'static str> {
        let header = |name| request.headers.get(name).map(|value| value.as_bytes());
        if header(header::HOST) != Some(self.host.as_bytes()) {
            return Err("this is another host's request");
        }
        // A browser names no origin when it merely opens the page.
        let is_ours = match header(header::ORIGIN) {
            Some(origin) => origin == format!("http://{}", self.host).as_bytes(),
            None => request.method == Method::GET,
        };
        if !is_ours {
            return Err("this request comes from another page");
        }
        let parts = request.uri.path().strip_prefix('/').and_then(|path| path.split_once('/'));
        let place = parts.filter(|(secret, _)| self.is_secret(secret)).map(|(_, place)| place);
        place.ok_or("use the whole address that `matrix-code workbench` printed")
    }

    /// Takes as long wherever the first difference lies.
    fn is_secret(&self, given: &str) -> bool {
        let differences =
            given.bytes().zip(self.secret.bytes()).fold(0, |sum, (a, b)| sum | (a ^ b));
        given.len() == self.secret.len() && differences == 0
    }
}
