use crate::peers_of;

const PEER: &str = "[[peer]]\nname = 'mine'\ncommand = ['run', 'fast']\n";

#[test]
fn a_file_saved_on_windows_is_read() {
    let peers = peers_of(&format!("\u{feff}{}", PEER.replace('\n', "\r\n"))).0.unwrap();
    assert_eq!((peers[0].name(), peers[0].has_predecessors()), ("mine", false));
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    for (text, cause) in [
        (String::new(), "no [[peer]]"),
        (format!("format_version = 2\n{PEER}"), "format 2"),
        (format!("{PEER}{PEER}"), "two peers are named mine"),
        (format!("{PEER}predecesors = true"), "unknown field `predecesors`"),
        (PEER.replace("mine", "=A1"), "must start with a letter"),
        (PEER.replace("mine", "a,b"), "must start with a letter"),
        (PEER.replace("mine", "sweep"), "reknit's own contenders"),
        (PEER.replace("'run', 'fast'", ""), "command of mine is empty"),
        (PEER.replace("['run', 'fast']", "'run fast'"), "line 3"),
    ] {
        let message = peers_of(&text).0.unwrap_err().to_string();
        assert!(message.contains("peers.toml") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_peer_that_is_asked_for_its_rows_computes_all_sources_unless_it_says_otherwise() {
    let settings = ["", "sample = false", "rows = 'asked'", "rows = 'asked'\nsample = true"];
    let sampled = settings.map(|setting| peers_of(&format!("{PEER}{setting}")).0.unwrap()[0].can_be_sampled());
    assert_eq!(sampled, [true, false, false, true]);
}
