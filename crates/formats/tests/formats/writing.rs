use std::fs;
use std::io::Write;

use reknit::Graph;
use reknit_formats::internal::write_dimacs;
use reknit_output::{ResumableFile, WholeFile};

#[test]
fn dimacs_is_written_from_one_with_every_comment_line_marked() {
    let mut text = Vec::new();
    write_dimacs(&Graph::directed(3, [(0, 2, 0.1)]).unwrap(), "two\nlines", &mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), "c two\nc lines\np sp 3 1\na 1 3 0.1\n");
}

#[test]
fn an_older_file_stays_until_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result");
    fs::write(&path, "old").unwrap();
    for (commits, expected) in [(false, "old"), (true, "new")] {
        let mut file = WholeFile::create(&path).unwrap();
        file.write_all(b"new").unwrap();
        assert!(WholeFile::create(&path).is_err(), "a second writer is refused");
        if commits {
            file.commit().unwrap()
        } else {
            drop(file)
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

/// Downloads and OMX files open the partial file again, which Windows and SMB shares refuse while it is locked.
#[test]
fn the_partial_file_is_not_locked() {
    let folder = tempfile::tempdir().unwrap();
    let file = WholeFile::create(&folder.path().join("result")).unwrap();
    fs::File::open(file.partial_path().unwrap()).unwrap().try_lock().unwrap();
}

#[test]
fn only_the_same_work_resumes_and_only_from_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result");
    let mut file = ResumableFile::open(&path, 1).unwrap();
    file.start_at(0).unwrap();
    file.write_all(b"kept").unwrap();
    file.checkpoint().unwrap();
    file.write_all(b" and a torn rest").unwrap();
    drop(file);

    assert_eq!(ResumableFile::open(&path, 2).unwrap().finished_bytes(), 0);
    let mut file = ResumableFile::open(&path, 1).unwrap();
    assert_eq!(file.finished_bytes(), 4);
    file.start_at(4).unwrap();
    file.write_all(b" whole").unwrap();
    file.commit().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "kept whole");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
