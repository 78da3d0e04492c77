//! Finds the sizes of the processor's caches.

use std::sync::OnceLock;

/// The sizes in bytes of one core's L1 data cache and L2 cache.
#[derive(Debug, Clone, Copy)]
pub struct CacheSizes {
    pub first_level: usize,
    pub second_level: usize,
}

/// Returns the cache sizes that the processor reports. If it reports none, this assumes 32 KiB and 512 KiB, which is
/// small for a modern processor.
pub fn cache_sizes() -> CacheSizes {
    static SIZES: OnceLock<CacheSizes> = OnceLock::new();
    *SIZES.get_or_init(|| CacheSizes {
        first_level: reported(1).unwrap_or(32 << 10),
        second_level: reported(2).unwrap_or(512 << 10),
    })
}

#[cfg(target_arch = "x86_64")]
fn reported(level: u8) -> Option<usize> {
    let mut caches = raw_cpuid::CpuId::new().get_cache_parameters()?;
    let cache = caches.find(|it| it.level() == level && it.cache_type() != raw_cpuid::CacheType::Instruction)?;
    Some(cache.associativity() * cache.physical_line_partitions() * cache.coherency_line_size() * cache.sets())
}

#[cfg(not(target_arch = "x86_64"))]
fn reported(_level: u8) -> Option<usize> {
    None
}
