//! Takes a zip apart into its bytes, without any of Packhorse's code.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub name: Vec<u8>,
    /// The local header, the data, and all up to the next header.
    pub local: Vec<u8>,
    /// The central header, with zeros for its offset.
    pub central: Vec<u8>,
}

impl Member {
    pub fn local_extra(&self) -> &[u8] {
        &self.local[30 + number(&self.local, 26, 2)..][..number(&self.local, 28, 2)]
    }

    pub fn after_header(&self) -> &[u8] {
        &self.local[30 + number(&self.local, 26, 2) + number(&self.local, 28, 2)..]
    }

    pub fn comment(&self) -> &[u8] {
        &self.central[self.central.len() - number(&self.central, 32, 2)..]
    }

    /// The member as it would be under another ASCII name.
    pub fn renamed(&self, name: &str) -> Self {
        let with_name = |header: &[u8], len_at: usize, name_at: usize| {
            let mut header = header.to_vec();
            header.splice(name_at..name_at + self.name.len(), name.bytes());
            header[len_at..len_at + 2].copy_from_slice(&(name.len() as u16).to_le_bytes());
            header
        };
        Self { name: name.into(), local: with_name(&self.local, 26, 30), central: with_name(&self.central, 28, 46) }
    }
}

#[derive(Debug)]
pub struct Records {
    pub before: Vec<u8>,
    /// In the order of the index.
    pub members: Vec<Member>,
    /// The names in the order of the file.
    pub file_order: Vec<Vec<u8>>,
    /// Where the stored offsets count from.
    pub origin: usize,
    pub is_zip64: bool,
    /// The comment with its length, and all that follows.
    pub after: Vec<u8>,
}

fn number(bytes: &[u8], at: usize, len: usize) -> usize {
    bytes[at..at + len].iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte))
}

impl Records {
    pub fn of(bytes: &[u8]) -> Self {
        let end = bytes.windows(4).rposition(|window| window == b"PK\x05\x06").unwrap();
        let is_zip64 = end >= 76 && bytes[end - 20..].starts_with(b"PK\x06\x07");
        let (index_end, [count, index_len, index_offset]) = if is_zip64 {
            (end - 76, [32, 40, 48].map(|at| number(bytes, end - 76 + at, 8)))
        } else {
            (end, [(10, 2), (12, 4), (16, 4)].map(|(at, len)| number(bytes, end + at, len)))
        };
        let index = index_end - index_len;
        let origin = index - index_offset;
        let mut headers = Vec::new();
        let mut at = index;
        for _ in 0..count {
            let len = 46 + [28, 30, 32].map(|field| number(bytes, at + field, 2)).iter().sum::<usize>();
            let mut central = bytes[at..at + len].to_vec();
            let offset = origin + number(&central, 42, 4);
            central[42..46].fill(0);
            headers.push((offset, central[46..][..number(&central, 28, 2)].to_vec(), central));
            at += len;
        }
        assert_eq!(at, index_end);
        let mut sorted = headers.clone();
        sorted.sort();
        let next = |after: usize| sorted.iter().map(|header| header.0).find(|start| *start > after).unwrap_or(index);
        let member = |(offset, name, central)| Member { name, local: bytes[offset..next(offset)].to_vec(), central };
        Self {
            before: bytes[..sorted.first().map_or(index, |header| header.0)].to_vec(),
            members: headers.into_iter().map(member).collect(),
            file_order: sorted.iter().map(|header| header.1.clone()).collect(),
            origin,
            is_zip64,
            after: bytes[end + 20..].to_vec(),
        }
    }

    #[track_caller]
    pub fn member(&self, name: impl AsRef<[u8]>) -> &Member {
        self.members.iter().find(|member| member.name == name.as_ref()).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        self.members.iter().map(|member| String::from_utf8_lossy(&member.name).into_owned()).collect()
    }
}
