use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{env, fs, thread};

use sha2::{Digest, Sha256};

use super::client::Client;
use super::store::fill_cache;
use super::*;

const GOOD: &str = "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc";
const NOT_FOUND: &str = "HTTP/1.1 404 Not Found\r\nContent-Length: 3\r\n\r\nabc";

/// A loopback server that hands each connection to `serve`.
fn server(mut serve: impl FnMut(TcpStream) + Send + 'static) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || listener.incoming().for_each(|stream| serve(stream.unwrap())));
    address
}

/// Reads a request, and returns its first line.
fn request(stream: impl Read) -> String {
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    lines.for_each(drop);
    first
}

/// A server that gives these responses in turn, and then the last one again and again.
fn answering(responses: &[&str]) -> SocketAddr {
    let mut responses: Vec<_> = responses.iter().map(|response| response.to_string()).collect();
    server(move |mut stream| {
        request(&stream);
        let response = if responses.len() > 1 { responses.remove(0) } else { responses[0].clone() };
        stream.write_all(response.as_bytes()).unwrap();
    })
}

fn entry(file: &str, content: &str, url: String) -> Entry {
    let sha256 = format!("{:x}", Sha256::digest(content));
    Entry { file: file.to_owned(), vertices: 1000, bytes: content.len() as u64, sha256, url, mirrors: String::new() }
}

fn abc(scheme: &str, address: SocketAddr) -> Entry {
    entry("usa/abc", "abc", format!("{scheme}://{address}/abc"))
}

/// A client that sees these variables alone, and never waits.
fn client(variables: &[(&str, String)]) -> Client {
    let variables: BTreeMap<_, _> = variables.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
    let mut client = Client::new();
    (client.pause, client.variable) = (Duration::ZERO, Box::new(move |name: &str| variables.get(name).cloned()));
    client
}

/// Why the file cannot be had, if so.
fn fetch(entry: &Entry, client: &Client) -> Option<String> {
    let cache = tempfile::tempdir().unwrap();
    let complaint = fill_cache(cache.path(), &[entry], Some(client)).lacking.into_values().next();
    let files = fs::read_dir(cache.path().join("usa")).unwrap().count();
    assert_eq!(files, usize::from(complaint.is_none()), "a broken download must leave nothing");
    complaint
}

#[test]
fn a_download_replaces_a_damaged_file_and_then_serves_offline() {
    let (cache, entry) = (tempfile::tempdir().unwrap(), abc("http", answering(&[GOOD])));
    fs::create_dir(cache.path().join("usa")).unwrap();
    fs::write(cache.path().join("usa/abc"), "abd").unwrap();
    assert!(fill_cache(cache.path(), &[&entry], None).lacking["usa/abc"].contains("switched off"));
    assert!(fill_cache(cache.path(), &[&entry], Some(&client(&[]))).lacking.is_empty());
    assert_eq!(fs::read(cache.path().join("usa/abc")).unwrap(), b"abc");
    assert!(fill_cache(cache.path(), &[&entry], None).lacking.is_empty());
}

#[test]
fn a_broken_download_is_tried_three_more_times_and_never_enters_the_cache() {
    let client = client(&[]);
    for broken in [
        "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab",
        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 3\r\n\r\nabd",
        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 5\r\n\r\nabcde",
        "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n",
        "HTTP/1.1 429 Too Many Requests\r\nConnection: close\r\n\r\n",
        "",
    ] {
        assert_eq!(fetch(&abc("http", answering(&[broken, broken, broken, GOOD])), &client), None, "{broken}");
        assert!(fetch(&abc("http", answering(&[broken, broken, broken, broken, GOOD])), &client).is_some(), "{broken}");
    }
    assert!(fetch(&abc("http", answering(&[NOT_FOUND, GOOD])), &client).unwrap().contains("404"));
}

#[test]
fn a_mirror_serves_a_file_that_is_gone_or_has_changed_and_is_held_to_the_same_checksum() {
    const CHANGED: &str = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 3\r\n\r\nabd";
    let with_mirrors = |first: &str, mirrors: [&str; 2]| {
        let mirrors = mirrors.map(|response| format!("http://{}/abc", answering(&[response]))).join(" ");
        Entry { mirrors, ..abc("http", answering(&[first])) }
    };
    assert_eq!(fetch(&with_mirrors(NOT_FOUND, [CHANGED, GOOD]), &client(&[])), None);
    assert_eq!(fetch(&with_mirrors(CHANGED, [GOOD, NOT_FOUND]), &client(&[])), None);
    let entry = with_mirrors(NOT_FOUND, [CHANGED, NOT_FOUND]);
    let complaint = fetch(&entry, &client(&[])).unwrap();
    assert!(entry.addresses().all(|it| complaint.contains(it)) && complaint.contains("wrong checksum"), "{complaint}");
}

/// A proxy that tunnels every request to `target`, and the requests that it has seen.
fn proxy(target: SocketAddr) -> (String, mpsc::Receiver<String>) {
    let (sender, seen) = mpsc::channel();
    let address = server(move |mut near| {
        sender.send(request(&near)).unwrap();
        near.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        let mut far = TcpStream::connect(target).unwrap();
        let (mut from, mut to) = (near.try_clone().unwrap(), far.try_clone().unwrap());
        thread::spawn(move || io::copy(&mut from, &mut to));
        let _ = io::copy(&mut far, &mut near).and_then(|_| near.shutdown(Shutdown::Both));
    });
    (format!("http://{address}"), seen)
}

#[test]
fn the_proxy_variables_are_honoured_the_schemes_own_first() {
    let (direct, (proxy, seen)) = (abc("http", answering(&[NOT_FOUND])), proxy(answering(&[GOOD])));
    let wrong = format!("http://{}", answering(&[""]));
    for name in ["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"] {
        let variables = [(name, proxy.clone()), ("HTTPS_PROXY", wrong.clone()), ("no_proxy", "other.test".into())];
        assert_eq!(fetch(&direct, &client(&variables)), None, "{name}");
        assert!(seen.try_recv().unwrap().starts_with("CONNECT 127.0.0.1:"));
    }
    let exempt = [("http_proxy", proxy), ("NO_PROXY", "other.test, 127.0.0.1".into())];
    assert!(fetch(&direct, &client(&exempt)).unwrap().contains("404"));
}

#[test]
fn an_http_address_that_the_proxy_refuses_is_tried_as_https() {
    let refusing = format!("http://{}", answering(&["HTTP/1.1 403 Forbidden\r\n\r\n"]));
    let (sender, first_bytes) = mpsc::channel();
    let (proxy, _seen) =
        proxy(server(move |stream| sender.send(BufReader::new(stream).bytes().next().unwrap().unwrap()).unwrap()));
    let variables = [("http_proxy", refusing), ("https_proxy", proxy)];
    assert!(fetch(&abc("http", answering(&[NOT_FOUND])), &client(&variables)).is_some());
    assert_eq!(first_bytes.try_recv(), Ok(22), "the type of a TLS handshake's record");
}

/// The system's certificates are found through the environment, so the trusting half runs in a process of its own.
#[test]
fn a_server_is_trusted_once_the_system_has_its_certificate() {
    const ADDRESS: &str = "REKNIT_TEST_SERVER";
    if let Ok(address) = env::var(ADDRESS) {
        return assert_eq!(fetch(&abc("https", address.parse().unwrap()), &client(&[])), None);
    }
    let own = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = own.signing_key.serialize_der().try_into().unwrap();
    #[allow(deprecated)]
    let config = rustls::ServerConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![own.cert.der().clone()], key).unwrap());
    let address = server(move |stream| {
        let mut stream = rustls::StreamOwned::new(rustls::ServerConnection::new(config.clone()).unwrap(), stream);
        request(&mut stream);
        let _ = stream.write_all(GOOD.as_bytes());
    });
    assert!(fetch(&abc("https", address), &client(&[])).unwrap().contains("certificate"));

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("own.pem"), own.cert.pem()).unwrap();
    let mut trusting = Command::new(env::current_exe().unwrap());
    trusting.arg("a_server_is_trusted_once").env(ADDRESS, address.to_string());
    let output = trusting.env("SSL_CERT_FILE", folder.path().join("own.pem")).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
}

fn preset(name: &str, groups: &[&str]) -> Plan {
    let mut plan = Plan::built_in(name).unwrap();
    plan.select_groups(&Vec::from_iter(groups.iter().map(ToString::to_string))).unwrap();
    plan
}

fn no_own_files(path: &Path, _: &[String]) -> Result<AnyGraph> {
    panic!("{} is no file of the manifest", path.display())
}

impl Dataset {
    /// The stand-ins of a plan, whatever this machine's cache holds.
    pub(crate) fn without_files(plan: &Plan) -> Result<Self> {
        let cache = tempfile::tempdir()?;
        load(plan, &manifest::entries()?, |entries| Ok(fill_cache(cache.path(), entries, None)), &no_own_files)
    }
}

#[test]
fn without_the_cities_the_usa_groups_are_still_real() {
    let road: String = (1..1000).map(|at| format!("a {at} {0} 5\na {0} {at} 5\n", at + 1)).collect();
    let response = format!("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{road}", road.len());
    let load = |usa: &str| {
        let (usa, cities) = (format!("http://{}", answering(&[usa])), format!("http://{}", answering(&[NOT_FOUND])));
        let manifest = [
            entry("cities/Town.osm.pbf", "", cities),
            entry("usa/USA-road-d.NY.gr.gz", &road, usa.clone()),
            entry("usa/USA-road-d.BAY.gr.gz", &road, usa),
        ];
        let cache = tempfile::tempdir().unwrap();
        let find = |entries: &[&Entry]| Ok(fill_cache(cache.path(), entries, Some(&client(&[]))));
        load(&preset("smoke", &["U1", "R"]), &manifest, find, &no_own_files).unwrap()
    };
    let real = load(&response);
    assert_eq!(real.groups[0].1.iter().map(Subject::arc_count).collect::<Vec<_>>(), [1998; 2]);
    assert_eq!((real.groups[1].1.len(), real.inputs.len(), real.synthetic_because), (0, 2, None));
    assert!(matches!(&real.missing[..], [Skipped { group, reason }] if group == "R" && reason.contains("404")));

    let synthetic = load(NOT_FOUND);
    assert!(synthetic.synthetic_because.is_some() && synthetic.missing.is_empty() && synthetic.groups[1].1.len() == 1);
}

#[test]
fn a_given_folder_must_hold_the_very_file() {
    let (folder, entry) = (tempfile::tempdir().unwrap(), entry("usa/abc", "abc", String::new()));
    let source = DataSource { folder: Some(folder.path().to_owned()), offline: true };
    assert!(source.find(&[&entry]).unwrap().lacking["usa/abc"].contains("lacks usa/abc"));
    fs::create_dir(folder.path().join("usa")).unwrap();
    fs::write(folder.path().join("usa/abc"), "abd").unwrap();
    assert!(source.find(&[&entry]).err().unwrap().to_string().contains("wrong checksum"));
    fs::write(folder.path().join("usa/abc"), "abc").unwrap();
    assert!(source.find(&[&entry]).unwrap().lacking.is_empty());
}

#[test]
fn every_plan_names_only_groups_that_can_be_made() {
    let (catalogue, manifest) = (Catalogue::embedded().unwrap(), manifest::entries().unwrap());
    let finder = Finder { catalogue: &catalogue, manifest: &manifest, folder: Path::new("") };
    for (name, _) in reknit_bench_data::PLANS {
        let plan = Plan::built_in(name).unwrap();
        let mut named = plan.tasks.iter().flat_map(|task| task.groups.iter().flatten()).chain(plan.graphs.keys());
        assert!(named.all(|group| plan.groups.contains(group)), "{plan:?}");
        for group in &plan.groups {
            assert!(!Recipes::of(&plan, group, &finder).unwrap().graphs.is_empty());
        }
    }
}

#[test]
#[ignore = "needs REKNIT_DATA"]
fn public_files_give_the_groups_of_the_paper() {
    let source = DataSource { folder: Some(env::var_os("REKNIT_DATA").expect("REKNIT_DATA").into()), offline: true };
    // Reading checks each city's vertex count against the manifest.
    let dataset = Dataset::of(&preset("full", &["U2", "R"]), &source, &no_own_files).unwrap();
    let [(_, pieces), (_, cities)] = &dataset.groups[..] else { panic!("two groups were asked for") };
    assert_eq!(pieces.iter().map(Subject::vertex_count).collect::<Vec<_>>(), [2000; 10]);
    assert_eq!(pieces.iter().filter(|piece| piece.name.starts_with("NY")).count(), 5);
    assert_eq!((cities.len(), dataset.inputs.len(), dataset.synthetic_because), (50, 52, None));
}
