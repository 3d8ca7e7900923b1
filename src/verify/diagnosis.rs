//! What is likely wrong with a method whose claims fail.

use serde_json::{Value as Json, json};

#[derive(Clone, Debug, Default)]
pub struct Diagnosis {}

impl Diagnosis {
    /// Adds its keys to a method's JSON object.
    pub fn write_json(&self, object: &mut Json) {
        object["suspects"] = json!([]);
    }

    /// A label and a sentence for each thing that there is to say.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}
