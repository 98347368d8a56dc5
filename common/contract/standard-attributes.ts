/** In lower case: the attribute names that OpenLDAP builds in, or loads with core, cosine, inetorgperson and nis. */
const names = new Set(
  `administrativerole aliasedentryname aliasedobjectname altserver arecord associateddomain associatedname
  attributetypes audio authorityrevocationlist authpassword authzfrom authzto bootfile bootparameter buildingname
  businesscategory c cacertificate carlicense certificaterevocationlist changetype children cn cnamerecord co
  collectiveattributesubentries collectiveexclusions commonname contextcsn countryname createtimestamp creatorsname
  crosscertificatepair dc deltarevocationlist departmentnumber description destinationindicator displayname
  distinguishedname ditcontentrules ditredirect ditstructurerules dmdname dn dnqualifier documentauthor
  documentidentifier documentlocation documentpublisher documenttitle documentversion domaincomponent drink
  dsaquality dynamicsubtrees email emailaddress employeenumber employeetype enhancedsearchguide entry entrycsn
  entrydn entryttl entryuuid facsimiletelephonenumber favouritedrink fax friendlycountryname gecos
  generationqualifier gidnumber givenname gn hassubordinates homedirectory homephone homepostaladdress
  hometelephonenumber host houseidentifier info initials internationalisdnnumber iphostnumber ipnetmasknumber
  ipnetworknumber ipprotocolnumber ipserviceport ipserviceprotocol janetmailbox jpegphoto knowledgeinformation l
  labeleduri ldapsyntaxes localityname loginshell macaddress mail mailpreferenceoption manager matchingrules
  matchingruleuse mdrecord member membernisnetgroup memberof memberuid mobile mobiletelephonenumber modifiersname
  modifytimestamp mxrecord name nameforms namingcontexts namingcsn nismapentry nismapname nisnetgrouptriple nsrecord
  o objectclass objectclasses oncrpcnumber organizationalstatus organizationalunitname organizationname othermailbox
  ou owner pager pagertelephonenumber personalsignature personaltitle photo physicaldeliveryofficename
  pkcs8privatekey pkcs9email postaladdress postalcode postofficebox preferreddeliverymethod preferredlanguage
  presentationaddress protocolinformation pseudonym pwdlastsuccess ref registeredaddress rfc822mailbox roleoccupant
  roomnumber searchguide secretary seealso serialnumber shadowexpire shadowflag shadowinactive shadowlastchange
  shadowmax shadowmin shadowwarning singlelevelquality sn soarecord st stateorprovincename street streetaddress
  structuralobjectclass subschemasubentry subtreemaximumquality subtreeminimumquality subtreespecification
  superioruuid supportedalgorithms supportedapplicationcontext supportedauthpasswordschemes supportedcontrol
  supportedextension supportedfeatures supportedldapversion supportedsaslmechanisms surname syncreplcookie
  synctimestamp telephonenumber teletexterminalidentifier telexnumber textencodedoraddress title uid uidnumber
  uniqueidentifier uniquemember usercertificate userclass userid userpassword userpkcs12 usersmimecertificate
  vendorname vendorversion x121address x500uniqueidentifier`.split(/\s+/),
);

export function isStandardAttribute(name: string): boolean {
  return names.has(name.toLowerCase()) || /^olc/i.test(name);
}
