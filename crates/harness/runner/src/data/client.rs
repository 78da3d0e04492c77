//! Sets up the HTTP client for downloads, with its proxy, trusted certificates and timeouts.

use std::env;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

/// The timeout for connecting. It is short, so that a machine without a network soon goes on without the data.
const CONNECT: Duration = Duration::from_secs(5);
const SILENCE: Duration = Duration::from_secs(20);

/// Looks up an environment variable.
type Variables = Box<dyn Fn(&str) -> Option<String>>;

pub(super) struct Client {
    agent: Agent,
    /// The wait before the first retry. Each further one is twice as long.
    pub pause: Duration,
    pub variable: Variables,
}

impl Client {
    pub fn new() -> Self {
        #[allow(deprecated, reason = "it lacks post-quantum key exchange, which public files with checksums can spare")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        // The system's certificates serve a firm that inspects traffic, and Mozilla's serve a container that has none.
        let system = rustls_native_certs::load_native_certs().certs;
        let roots = system.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
        let roots = RootCerts::from(roots.map(|root| Certificate::from_der(root).to_owned()));
        let config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(roots).build())
            .timeout_resolve(Some(CONNECT))
            .timeout_connect(Some(CONNECT))
            .timeout_per_read(Some(SILENCE));
        let variable = Box::new(|name: &str| env::var(name).ok());
        Self { agent: config.build().new_agent(), pause: Duration::from_secs(1), variable }
    }

    pub fn get(&self, url: &str) -> Result<Body> {
        let uri: Uri = url.parse()?;
        let proxy = self.proxy_for(uri.scheme_str().unwrap_or_default())?;
        match (self.agent.get(uri).config().proxy(proxy).build().call(), url.strip_prefix("http://")) {
            // A proxy is always asked for a tunnel, which many allow to the HTTPS port only.
            (Err(ureq::Error::ConnectProxyFailed(_)), Some(rest)) => self.get(&format!("https://{rest}")),
            (response, _) => Ok(response?.into_body()),
        }
    }

    /// The scheme's own variable comes first, as with curl. The last one serves an HTTP address that moved to HTTPS.
    fn proxy_for(&self, scheme: &str) -> Result<Option<Proxy>> {
        let setting = |prefix: &str| {
            let names = [format!("{prefix}_proxy"), format!("{prefix}_proxy").to_uppercase()];
            names.into_iter().find_map(|name| Some(((self.variable)(&name).filter(|value| !value.is_empty())?, name)))
        };
        let Some((address, name)) = [scheme, "all", "https"].into_iter().find_map(setting) else { return Ok(None) };
        // The address may hold a password, so the message leaves it out.
        let given = Proxy::new(&address).ok().with_context(|| format!("{name} is not the address of a proxy"))?;
        anyhow::ensure!(!address.starts_with("socks"), "{name} names a SOCKS proxy; set https_proxy to an HTTP one");
        let mut proxy = Proxy::builder(given.protocol()).host(given.host()).port(given.port());
        if let Some(username) = given.username() {
            proxy = proxy.username(username).password(given.password().unwrap_or_default());
        }
        let exempt = setting("no").map(|(hosts, _)| hosts).unwrap_or_default();
        for host in exempt.split(',').map(|host| host.trim().trim_start_matches('.')).filter(|host| !host.is_empty()) {
            proxy = proxy.no_proxy(host).no_proxy(&format!(".{host}"));
        }
        Ok(Some(proxy.build()?))
    }
}
