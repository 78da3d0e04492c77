mod exact;
mod fill;
mod refusals;
