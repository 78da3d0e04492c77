# Write a 17 GB matrix with two interruptions, check it, and time the disk beside it (needs REKNIT_DATA)
prove-past-memory:
    cargo test --release -p reknit-cli --test cli -- --ignored --nocapture past_memory
