//! The MacBinary wrapper in which MacLHA packs a file: a header, the data fork and the resource fork.

pub const HEADER_LEN: usize = 128;
/// The whole is padded to a multiple of this.
pub const BLOCK: u64 = 128;

const NAME_LEN: usize = 1;
const NAME: usize = 2;
const LONGEST_NAME: usize = 63;
const DATA_FORK_LEN: usize = 83;
const RESOURCE_FORK_LEN: usize = 87;
/// The bytes that are zero in every version of MacBinary.
const ZEROS: [usize; 3] = [0, 74, 82];

pub struct Forks {
    pub data_len: u64,
    pub resource_len: u64,
}

impl Forks {
    /// `None` unless the header agrees with the entry's name and size. A MacBinary file that was packed as such has
    /// another name, such as `x.bin`, and stays as it is.
    pub fn of(header: &[u8; HEADER_LEN], entry_name: &[u8], entry_size: u64) -> Option<Self> {
        let name = header[NAME..NAME + LONGEST_NAME].get(..header[NAME_LEN].into())?;
        let len_at = |at: usize| header[at..at + 4].iter().fold(0, |len, byte| len << 8 | u64::from(*byte));
        let (data_len, resource_len) = (len_at(DATA_FORK_LEN), len_at(RESOURCE_FORK_LEN));
        // Not every writer pads between the forks.
        let sizes = [data_len, data_len.next_multiple_of(BLOCK)]
            .map(|data_len| (HEADER_LEN as u64 + data_len + resource_len).next_multiple_of(BLOCK));
        let agrees = !name.is_empty() && entry_name.ends_with(name) && sizes.contains(&entry_size);
        (agrees && ZEROS.iter().all(|at| header[*at] == 0)).then_some(Self { data_len, resource_len })
    }
}
