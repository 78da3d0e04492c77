//! Reads the processor's name and generation from Linux's `/proc/cpuinfo`.

use std::fs;

/// The processor's own name, where the system gives one.
pub fn cpu_name() -> Option<String> {
    field(&cpu_info(), "model name").map(str::to_owned)
}

/// Returns the CPU's family and model numbers. They tell apart generations to which virtual machines give one name.
pub fn cpu_generation() -> Option<String> {
    generation(&cpu_info())
}

fn cpu_info() -> String {
    fs::read_to_string("/proc/cpuinfo").unwrap_or_default()
}

fn field<'a>(info: &'a str, wanted: &str) -> Option<&'a str> {
    let mut fields = info.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim() == wanted).map(|(_, value)| value.trim())
}

fn generation(info: &str) -> Option<String> {
    let keys = ["cpu family", "model", "CPU implementer", "CPU part"];
    let parts: Vec<_> = keys.iter().filter_map(|key| Some(format!("{key} {}", field(info, key)?))).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_generation_is_read_on_x86_and_on_arm() {
        let x86 = "model name\t: Some CPU\ncpu family\t: 25\nmodel\t\t: 1\n\ncpu family\t: 25\n";
        assert_eq!(generation(x86).unwrap(), "cpu family 25, model 1");
        let arm = "CPU implementer\t: 0x41\nCPU part\t: 0xd0c\n";
        assert_eq!(generation(arm).unwrap(), "CPU implementer 0x41, CPU part 0xd0c");
        assert_eq!(generation(""), None);
    }
}
