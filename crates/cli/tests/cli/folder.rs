//! A scratch folder to run the binary in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(name: &str, content: &str) -> Self {
        let folder = Self(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
        fs::write(folder.path(name), content).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reknit"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command
    }

    /// Standard output and standard error of a run that succeeds.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let remarks = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{remarks}");
        (String::from_utf8(output.stdout).unwrap(), remarks)
    }

    /// Asserts that a run fails with all of `parts` in its error, prints no result and leaves no file.
    #[track_caller]
    pub fn assert_fails(&self, arguments: &str, parts: &[&str]) {
        let names = self.names();
        let output = self.command(arguments).output().unwrap();
        let remarks = String::from_utf8(output.stderr).unwrap();
        let error = remarks.lines().last().unwrap_or_default();
        assert!(error.starts_with("error: ") && parts.iter().all(|part| error.contains(part)), "{remarks}");
        assert_eq!((output.status.code(), output.stdout.len(), self.names()), (Some(1), 0, names));
    }

    /// The rows of a run's result, without their header and between spaces.
    #[track_caller]
    pub fn rows(&self, arguments: &str) -> String {
        self.run(arguments).0.lines().skip(1).collect::<Vec<_>>().join(" ")
    }

    /// The header's text and the cells of a `.npy` file.
    pub fn npy<T, const BYTES: usize>(&self, name: &str, cell: fn([u8; BYTES]) -> T) -> (String, Vec<T>) {
        let bytes = fs::read(self.path(name)).unwrap();
        assert_eq!(&bytes[..8], b"\x93NUMPY\x01\x00");
        let (header, cells) = bytes[10..].split_at(u16::from_le_bytes([bytes[8], bytes[9]]).into());
        let header = String::from_utf8(header.to_vec()).unwrap();
        (header.trim_end().to_owned(), cells.as_chunks().0.iter().copied().map(cell).collect())
    }
}

/// An edge list of one road through the vertices from 0, in which the distance from a to b is |a - b|.
pub fn long_road(vertices: u32) -> String {
    (1..vertices).map(|vertex| format!("{},{vertex},1\n", vertex - 1)).collect()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?}\n{text}");
}
