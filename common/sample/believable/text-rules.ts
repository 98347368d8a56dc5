import { momentNames } from "./moments.js";
import { type Rule, thingAround } from "./place.js";
import * as make from "./text-makers.js";
import { alphabets, between, characters, fake, hex, type Maker, oneOf, slugOf, text } from "./text-makers.js";

export const byFormat: Record<string, Maker> = {
  "date-time": make.dateTime,
  date: make.date,
  time: make.time,
  email: make.email,
  "idn-email": make.email,
  hostname: make.hostname,
  "idn-hostname": make.hostname,
  ipv4: make.ipv4,
  ipv6: make.ipv6,
  uuid: make.uuid,
  uri: make.url,
  url: make.url,
  iri: make.url,
  "uri-reference": make.url,
  "iri-reference": make.url,
  phone: make.phone,
  decimal: make.decimal,
  int32: between(1000, 99_999),
  int64: between(1000, 99_999),
  uint64: between(1000, 99_999),
  byte: (random, place) => Buffer.from(make.slug(random, place)).toString("base64"),
};

/** What an example is, going by its looks. */
export const byExample: Rule<Maker>[] = [
  [/^\d{4}-\d\d-\d\dT/, make.dateTime],
  [/^\d{4}-\d\d-\d\d$/, make.date],
  [/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, make.uuid],
  [/^https?:\/\//, make.url],
  [/^[^\s@]+@[^\s@]+\.[a-z]+$/i, make.email],
  [/^\+\d[\d ()-]{7,}$/, make.phone],
  [/^\d{1,3}(\.\d{1,3}){3}$/, make.ipv4],
  [/^\d+(\.\d+){3}\/\d+$/, text`${make.network}.0/24`],
  [/^([\w-]+\.)+(com|org|net|io|dev)$/i, make.hostname],
];

const people =
  "user|person|people|customer|author|owner|member|employee|contact|profile|account|student|patient|guest|sender|recipient|assignee|creator|committer|holder|cardholder|billing|shipping";
const companies = "company|organi[sz]ation|org|business|vendor|supplier|merchant|publisher|brand|tenant|bank|store";
const goods = "product|item|good|plan|offer";
const machinery =
  "meta|metadata|container|volume|network|node|pod|cluster|service|namespace|repo|repository|branch|bucket|queue|topic|channel|database|table|secret|ref|reference";
const nameOf = (things: string): RegExp => new RegExp(`\\b(${things})[ .](display )?name$`);

/** The first that fits is used, so the particular comes before the general. */
export const byName: Rule<Maker>[] = [
  [/\b(e ?mail|mail)( address)?$/, make.email],
  [
    /\b(avatar|image|photo|picture|thumbnail|logo|icon) (url|uri)$|\b(avatar|photo|picture|thumbnail|logo)$/,
    make.imageUrl,
  ],
  [/\b(container|ephemeral)[ .]image$/, text`registry.example.com/${make.word}:1.${between(0, 20)}`],
  [/\bimage$/, make.imageUrl],
  [/\b(url|uri|href|link|website|homepage|endpoint|blog)$/, make.url],
  [/\b(call|sms|fax)\.(from|to)$/, make.phone],
  [/(^|\.)(from|to|cc|bcc|reply to)$/, make.email],
  [/\b(phone|telephone|mobile|fax|tel|msisdn)( number)?$/, make.phone],
  [/\b(ipv6|ip v6|pv6)( address| gateway)?$/, make.ipv6],
  [/\b(ip|ipv4|pv4)( address| addr)?$|\b(gateway|nameserver)$/, make.ipv4],
  [/\b(cidr|subnet)$/, text`${make.network}.0/24`],
  [/\bmac( address)?$/, make.mac],
  [/\b(host|host ?name|fqdn|server|domain( ?name)?)$/, make.hostname],

  [/\b(user ?name|login|handle|nickname|screen name)$/, make.username],
  [/\b(first ?|given |fore)name$/, make.firstName],
  [/\b(last ?|family |sur)name$/, make.lastName],
  [/\bmiddle name$|\b(pet|cat|dog|animal)[ .]name$/, fake(({ person }) => person.firstName())],
  [nameOf(people), make.fullName],
  [/\b(full ?name|author)$/, make.fullName],
  [nameOf(companies), fake(({ company }) => company.name())],
  [/\b(company|organi[sz]ation|employer|manufacturer|publisher|brand)$/, fake(({ company }) => company.name())],
  [new RegExp(`\\b(${goods})[ .](name|title)$`), fake(({ commerce }) => commerce.productName())],
  [new RegExp(`\\b(${goods})[ .]description$`), fake(({ commerce }) => commerce.productDescription())],
  [/\bbook[ .](name|title)$/, fake(({ book }) => book.title())],
  [/\b(job title|occupation|(employee|contact|person)\.title)$/, fake(({ person }) => person.jobTitle())],
  [/\b(category|department)([ .]name)?$/, fake(({ commerce }) => commerce.department())],
  [/\b(tag|label|keyword)([ .]name)?$/, make.word],
  [/\b(file ?name|(file|attachment)\.name)$/, text`${make.slug}.${oneOf("pdf", "png", "txt", "csv")}`],
  [nameOf(machinery), make.slug],

  [
    /\b(street( address| name)?|address( line)? ?1?|address\.line ?1)$/,
    fake(({ location }) => location.streetAddress()),
  ],
  [/\baddress([ .]line)? ?2$/, fake(({ location }) => location.secondaryAddress())],
  [/\b(city|town|locality)([ .]name)?$|\blocation$/, fake(({ location }) => location.city())],
  [/\baddress[ .](state|region)$|\bprovince$/, fake(({ location }) => location.state({ abbreviated: true }))],
  [/\b(zip|post|postal) ?code$|\bzip$/, characters(alphabets.digits, 5)],
  [/\bcountry[ .]name$/, fake(({ location }) => location.country())],
  [/\bcountry( code)?$/, oneOf("US", "GB", "DE", "FR", "CA", "AU", "JP", "BR")],
  [/\b(currency( code)?|(price|cost|amount) unit)$/, oneOf("USD", "EUR", "GBP", "CAD")],
  [/\blocale$/, oneOf("en-US", "en-GB", "de-DE", "fr-FR")],
  [/\b(language|lang)( code)?$/, oneOf("en", "de", "fr", "es")],
  [/\b(time ?zone|tz)$/, oneOf("America/New_York", "Europe/London", "Europe/Berlin", "Asia/Tokyo")],
  [/\b(birth ?(day|date)|dob|date of birth)$/, make.date],
  [momentNames, make.dateTime],

  [/\b(title|subject|headline|caption)$/, make.headline],
  [/\b(description|summary|bio|about|body|content|text|comment|note|message|detail|reason)$/, make.sentence],
  [/\b(price|amount|cost|balance|fee)$/, make.decimal],
  [/\b(slug|namespace)$/, make.slug],
  [/\bname$/, make.label],
];

/** These have many spellings, so an example's form is the better guide. */
export const byNameAlone: Rule<Maker>[] = [
  [/\b(uuid|guid|uid)$/, make.uuid],
  [/\b([gs]?id|identifier)$/, hex(16)],
  [/\w+ed by$/, make.username],
  [/(^|\.)(num|number of) \w+$|\b(count|quantity|duration|size)$/, between(1, 20)],
  [
    /(^|\.)(object|(resource|object|entity) type)$/,
    (random, place) => slugOf(thingAround(place)).replaceAll("-", "_") || make.word(random, place),
  ],
  [/\b(http|callback|fallback|request) method$/, oneOf("POST", "GET")],
  [/\bgrant type$/, oneOf("authorization_code", "client_credentials", "refresh_token")],
  [/\b(scope|permission)$/, oneOf("read", "write", "admin")],
  [/\bregion$/, oneOf("us-east", "us-west", "eu-west", "ap-south")],
  [/\b(sha|sha1|commit)$/, hex(40)],
  [/\b(sha256|hash|digest|checksum|fingerprint)$/, hex(64)],
  [/\b(token|secret|password|(api|access) ?key|signature|nonce|etag)$/, hex(32)],
  [/\bapi version$/, oneOf("v1")],
  [/\b(resource version|revision)$/, between(1, 9999)],
  [/\bversion$/, text`${between(1, 4)}.${between(0, 12)}.${between(0, 9)}`],
  [/\b(sku|code|reference|serial)$/, text`${characters(alphabets.upperCase, 3)}-${between(1000, 9999)}`],
  [/\b(mime|media|content) ?type$/, oneOf("application/json", "application/pdf", "image/png", "text/plain")],
  [/\bcolou?r$/, text`#${hex(6)}`],
  [/\blast ?4$/, characters(alphabets.digits, 4)],
  [/\bnumber$/, between(100_000, 999_999)],
  [/\bport$/, between(1024, 9999)],
  [/\b(path|directory|dir|folder)$/, text`/${make.word}/${make.word}`],
  [/\b(status|state|phase)$/, oneOf("active", "pending", "completed", "ready", "queued", "running", "open", "closed")],
  [/\brole$/, oneOf("admin", "editor", "member", "viewer")],
  [/\b(type|kind|mode|tier|level)$/, oneOf("standard", "basic", "custom", "default")],
  [/\b(group|key)$/, make.word],
];
